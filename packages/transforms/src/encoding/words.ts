import { isUtf8 } from "../sniff/sample/encoding.js";

export const SAMPLE_BYTES = 3000;
const LONGEST_WORD = 200;

/**
 * The words with a byte beyond ASCII, one character for each byte, and how often each came. No byte that divides
 * them is ever the second of a character.
 */
export function sampleWords(bytes: Uint8Array, isCut: boolean): Map<string, number> {
  const words = new Map<string, number>();
  let size = 0;
  let start = 0;
  let beyondAscii = false;
  for (let at = 0; at <= bytes.length && size < SAMPLE_BYTES; at++) {
    const byte = bytes[at] ?? 0;
    beyondAscii ||= byte >= 0x80;
    // A bar can be a second byte, but only after one beyond ASCII.
    if (byte >= 0x30 && (byte < 0x3a || byte > 0x3f) && (byte !== 0x7c || (bytes[at - 1] as number) >= 0x80))
      continue;
    if (beyondAscii && !(isCut && at === bytes.length && size > 0)) {
      const word = cutShort(bytes.subarray(start, at));
      if (!words.has(word)) size += word.length;
      words.set(word, (words.get(word) ?? 0) + 1);
    }
    start = at + 1;
    beyondAscii = false;
  }
  return words;
}

/** Keeps the stretch around the first byte beyond ASCII, and cuts no character of UTF-8. */
function cutShort(word: Uint8Array): string {
  const start = Math.max(0, word.findIndex((byte) => byte >= 0x80) - 20);
  let end = Math.min(word.length, start + LONGEST_WORD);
  for (let left = 3; left > 0 && ((word[end] ?? 0) & 0xc0) === 0x80; left--) end--;
  return String.fromCharCode(...word.subarray(start, end));
}

/** Short words of other encodings can be valid UTF-8 by chance, so one such word must far outnumber the rest. */
export function isMostlyUtf8(words: Map<string, number>): boolean {
  const valid = [...words].filter(([word]) => isUtf8(toSample([word])));
  const uses = (entries: Iterable<[string, number]>) =>
    [...entries].reduce((sum, [, count]) => sum + count, 0);
  return valid.length * 2 > words.size || uses(valid) > uses(words) * 0.9;
}

/** Each word once, so that repetition does not turn a hunch into certainty, and a space after it. */
export function toSample(words: Iterable<string>): Uint8Array {
  return Uint8Array.from(`${[...words].join(" ")} `, (character) => character.charCodeAt(0));
}
