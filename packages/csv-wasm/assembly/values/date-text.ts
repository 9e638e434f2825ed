// A cursor over the text of one date. A part that is not what was asked for spoils the whole date.
import { SPACE } from "../vectors";
import { MINUS, PLUS, peekByte, ZERO } from "./text";

export namespace cursor {
  export let at: usize = 0;
  export let end: usize = 0;
  export let isBad = false;
}

export function hasMore(): bool {
  return cursor.at < cursor.end;
}

/** A number of exactly `count` digits. */
export function take(count: i32, most: i32): i32 {
  let value = 0;
  for (let left = count; left > 0; left--) {
    if (!isDigitNext()) cursor.isBad = true;
    value = value * 10 + <i32>(peekByte(cursor.at++, cursor.end) & 15);
  }
  if (value > most) cursor.isBad = true;
  return value;
}

/** A number of one or two digits. */
export function takeShort(most: i32): i32 {
  return take(1 + <i32>(peekByte(cursor.at + 1, cursor.end) - ZERO < 10), most);
}

/** How many digits come next. */
export function digitsNext(): usize {
  let at = cursor.at;
  while (peekByte(at, cursor.end) - ZERO < 10) at++;
  return at - cursor.at;
}

export function takeSign(): i32 {
  return skip(MINUS) ? -1 : <i32>skip(PLUS);
}

export function isDigitNext(): bool {
  return peekByte(cursor.at, cursor.end) - ZERO < 10;
}

export function isLetterNext(): bool {
  return (peekByte(cursor.at, cursor.end) | 0x20) - 0x61 < 26;
}

export function skip(byte: u32): bool {
  if (peekByte(cursor.at, cursor.end) !== byte) return false;
  cursor.at++;
  return true;
}

export function skipLetter(lowerCase: u32): bool {
  return skip(lowerCase) || skip(lowerCase - 0x20);
}

/** Skips the spaces that come next. Programs put a no-break space or a narrow one before AM and PM. */
export function skipSpaces(): bool {
  const start = cursor.at;
  while (skip(SPACE) || skipWord("\u00c2\u00a0") || skipWord("\u00e2\u0080\u00af")) {}
  return cursor.at > start;
}

/** Skips a word if it comes next, in any letter case. Each character of `word` stands for one byte. */
export function skipWord(word: string): bool {
  const length = matchedLength(word, 0);
  if (length < word.length) return false;
  cursor.at += length;
  return true;
}

/** How many of the next bytes agree with `words` from `first` on, in any letter case. */
export function matchedLength(words: string, first: i32): i32 {
  let length = 0;
  for (; first + length < words.length; length++) {
    const byte = peekByte(cursor.at + length, cursor.end);
    if (<i32>(byte - 0x41 < 26 ? byte | 0x20 : byte) !== words.charCodeAt(first + length)) break;
  }
  return length;
}
