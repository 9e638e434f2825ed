// From JSON's text to the output. No copy is longer than its source.
import { byteAt, copyShort, firstMarked, SPACE, splat } from "../vectors";
import { input } from "./state";
import { escapeEnd, LETTER_U, plainLength, QUOTE, stringEnd, unescaped } from "./tokens";

/** What the last `copyString` did. */
export namespace copied {
  export let end: usize = 0;
  /** Set at an escape that is half a surrogate pair, which UTF-8 cannot hold. Never cleared here. */
  export let hasHalfSurrogate: bool = false;
}

/** Like `stringEnd`, and writes the string's characters to `output`. */
export function copyString(start: usize, output: usize): usize {
  let at = start;
  let out = output;
  while (true) {
    const bytes = v128.load(at);
    const length = plainLength(bytes);
    v128.store(out, bytes);
    at += length;
    out += length;
    if (length === 16) continue;
    if (byteAt(at) === QUOTE) break;
    let end = escapeEnd(at);
    if (end === 0) return 0;
    if (byteAt(at + 1) !== LETTER_U) store<u8>(out++, unescaped(byteAt(at + 1)));
    else {
      let point = codeUnit(at);
      if (point >> 10 === 0x36 && escapeEnd(end) === end + 6 && codeUnit(end) >> 10 === 0x37) {
        point = ((point - 0xd7c0) << 10) | (codeUnit(end) & 0x3ff);
        end += 6;
      }
      if (point >> 11 === 0x1b) copied.hasHalfSurrogate = true;
      out = putCodePoint(point, out);
    }
    at = end;
  }
  copied.end = out;
  return at + 1;
}

/** Copies a checked value without its white space, and returns the end. Clear `wasSpaced` before the check. */
export function copyCompact(start: usize, end: usize, output: usize): usize {
  if (!input.wasSpaced) return copyText(start, end, output);
  let at = start;
  let out = output;
  while (at < end) {
    const bytes = v128.load(at);
    const breaks = v128.or(i8x16.eq(bytes, splat(QUOTE)), i8x16.le_u(bytes, splat(SPACE)));
    const length = min(firstMarked(breaks), end - at);
    v128.store(out, bytes);
    at += length;
    out += length;
    if (at < end && byteAt(at) === QUOTE) {
      const next = stringEnd(at + 1);
      out = copyText(at, next, out);
      at = next;
    }
    while (at < end && byteAt(at) <= SPACE) at++;
  }
  return out;
}

export function copyText(start: usize, end: usize, output: usize): usize {
  copyShort(output, start, end - start);
  return output + (end - start);
}

/** The value of the `\u` escape at `at`. A letter has bit 6 set, and its low bits are 9 short. */
function codeUnit(at: usize): u32 {
  let unit: u32 = 0;
  for (let digit = at + 2; digit < at + 6; digit++)
    unit = (unit << 4) + (byteAt(digit) & 15) + (byteAt(digit) >> 6) * 9;
  return unit;
}

function putCodePoint(point: u32, output: usize): usize {
  if (point < 0x80) {
    store<u8>(output, point);
    return output + 1;
  }
  const tails: u32 = point < 0x800 ? 1 : point < 0x10000 ? 2 : 3;
  let out = output;
  store<u8>(out++, (0xff80 >> tails) | (point >> (6 * tails)));
  for (let shift = <i32>(6 * tails) - 6; shift >= 0; shift -= 6)
    store<u8>(out++, 0x80 | ((point >> shift) & 0x3f));
  return out;
}
