import { FIELD_END, ROW_END } from "../contract";
import { byteAt } from "../vectors";
import { trimmedEnd, trimmedStart } from "./text";

const TRUE: u32 = 0x65757274;
const FALS: u32 = 0x736c6166;

/** 1 for "true" and 0 for "false", in any letter case, and otherwise -1. */
export function readBoolean(start: usize, end: usize): i32 {
  const at = trimmedStart(start, end);
  const length = trimmedEnd(at, end) - at;
  const letters = load<u32>(at) | 0x20202020;
  if (length === 4 && letters === TRUE) return 1;
  return length === 5 && letters === FALS && (byteAt(at + 4) | 0x20) === 0x65 ? 0 : -1;
}

/** The same, but it also takes the t and f of Postgres. */
export function readBooleanOrLetter(start: usize, end: usize): i32 {
  const at = trimmedStart(start, end);
  if (trimmedEnd(at, end) - at !== 1) return readBoolean(at, end);
  const letter = byteAt(at) | 0x20;
  return letter === (TRUE & 0xff) ? 1 : letter === (FALS & 0xff) ? 0 : -1;
}

/**
 * Whether the text, spaces around it aside, is in the list at `nulls`. There FIELD_END follows each
 * text, and ROW_END the list. An address of 0 stands for the empty text alone.
 */
export function isNull(start: usize, end: usize, nulls: usize): bool {
  const at = trimmedStart(start, end);
  if (nulls === 0) return at === end;
  const length = trimmedEnd(at, end) - at;
  for (let entry = nulls; byteAt(entry) !== ROW_END; ) {
    let same: usize = 0;
    while (same < length && byteAt(entry + same) === byteAt(at + same)) same++;
    entry += same;
    if (same === length && byteAt(entry) === FIELD_END) return true;
    while (byteAt(entry++) !== FIELD_END) {}
  }
  return false;
}
