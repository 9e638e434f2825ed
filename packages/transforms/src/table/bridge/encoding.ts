import { isUtf8 } from "../../sniff/encoding.js";

const WESTERN = "windows-1252";
const LATIN = [WESTERN, "windows-1250", "windows-1254", "iso-8859-2"];
const EVIDENCE_BYTES = 1 << 16;

interface Guess {
  encoding: string;
  rivals: { encoding: string }[];
  byte?: number;
}

export const needsDecoding = (encoding: string | undefined) => encoding === "auto";

export const describeGuess = ({ encoding, byte }: Guess) =>
  `Reading the text as ${encoding}, guessed from byte ${byte} on.`;

export async function guessEncoding(bytes: Uint8Array): Promise<Guess | undefined> {
  const encoding = guess(bytes, (await import("chardet")).analyse);
  return encoding === undefined ? undefined : { encoding, rivals: [] };
}

export async function loadRecoder(label: string, onGuess: (guess: Guess) => void) {
  const { analyse } = await import("chardet");
  let decoder = label === "auto" ? undefined : new TextDecoder(label);
  let passes = false;
  let offset = 0;
  let held: number[] = [];
  const decode = (bytes: Uint8Array) =>
    decoder ? new TextEncoder().encode(decoder.decode(bytes, { stream: true })) : bytes;
  const settle = () => {
    const bytes = Uint8Array.from(held);
    held = [];
    const encoding = isUtf8(Uint8Array.from([...bytes, 10]).subarray(0, EVIDENCE_BYTES))
      ? undefined
      : guess(bytes, analyse);
    passes = encoding === undefined;
    if (encoding) onGuess({ encoding, rivals: [], byte: offset + 1 });
    if (encoding) decoder = new TextDecoder(encoding);
    return decode(bytes);
  };
  return {
    *write(chunk: Uint8Array): Generator<Uint8Array> {
      if (offset === 0 && !decoder && ((chunk[0] as number) >= 0xfe || chunk.subarray(0, 4).includes(0)))
        passes = true;
      if (passes || decoder) return yield decode(chunk);
      const start = held.length > 0 ? 0 : chunk.findIndex((byte) => byte >= 0x80);
      const ascii = start < 0 ? chunk : chunk.subarray(0, start);
      offset += ascii.length;
      yield ascii;
      for (const byte of chunk.subarray(ascii.length)) held.push(byte);
      if (held.length >= EVIDENCE_BYTES) yield settle();
    },
    end: () => (held.length > 0 ? [settle()] : []),
    decodedFrom: () => decoder?.encoding ?? "utf-8",
  };
}

function guess(bytes: Uint8Array, analyse: typeof import("chardet").analyse): string | undefined {
  const toBytes = (text: string) => Uint8Array.from(text, (char) => char.charCodeAt(0));
  const fields =
    Array.from(bytes, (byte) => String.fromCharCode(byte))
      .join("")
      .match(/[^\t\n\r",;]{1,4096}/g) ?? [];
  const pieces = fields.filter((field) => /[\x80-\xff]/.test(field)).slice(0, 4096);
  if (pieces.filter((piece) => isUtf8(toBytes(`${piece} `))).length * 2 > pieces.length) return undefined;
  const text = `${pieces.join(" ")} `;
  const sample = toBytes(text);
  const candidates = analyse(sample).flatMap(({ name, confidence }) => {
    const label = labelIfItDecodes(name, sample);
    return label ? [{ label, confidence }] : [];
  });
  const count = (pattern: RegExp) => text.match(pattern)?.join("").length ?? 0;
  const isOtherScript = count(/[\x80-\xff]{3,}/g) * 2 > count(/[\x80-\xffa-z]+/gi);
  const otherScript = isOtherScript && candidates.find(({ label }) => !LATIN.includes(label));
  if (otherScript) return otherScript.label;
  const [best] = candidates;
  if (!best) return WESTERN;
  const western = candidates.find(({ label }) => label === WESTERN)?.confidence ?? 0;
  return best.confidence >= Math.max(20, western + 10) || !labelIfItDecodes(WESTERN, sample)
    ? best.label
    : WESTERN;
}

function labelIfItDecodes(name: string, sample: Uint8Array): string | undefined {
  if (/^utf/i.test(name)) return undefined;
  try {
    const decoder = new TextDecoder(name, { fatal: true });
    return /[\x80-\x9f]/.test(decoder.decode(sample, { stream: true })) ? undefined : decoder.encoding;
  } catch {
    // Either the bytes are not in this encoding, or we could not read it anyway.
    return undefined;
  }
}
