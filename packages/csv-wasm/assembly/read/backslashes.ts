// What a backslash means in the dialects that give it a meaning.
import { INVALID_UTF8, MYSQL, OK, POSTGRES, TAG_NULL, TAG_NULLS } from "../contract";
import { BACKSLASH, byteAt, CR, LF, TAB } from "../vectors";
import { fieldEndAhead } from "./field-ends";
import { END_OF_INPUT, fault, isSurplus, NEED_INPUT, NOT_YET, peek, put, row } from "./open-row";
import { cursor, has } from "./state";
import { characterLength } from "./utf8";

/** The length of the escape that `codedByte` read last. */
let codeLength: usize = 0;
const NO_CODE = -2;

/** Reads the backslash at hand, and what it applies to. */
export function backslash(): i32 {
  const next = peek(1);
  if (next === NOT_YET) return NEED_INPUT;
  if (next === 0x74) return put(TAB, 2); // t
  if (next === 0x6e) return put(LF, 2); // n
  if (next === 0x72) return put(CR, 2); // r
  if (!has(MYSQL | POSTGRES) || next === END_OF_INPUT) return put(BACKSLASH, next === BACKSLASH ? 2 : 1);
  if (next === 0x62) return put(0x08, 2); // b
  if (next >= 0x80) return skip(1);
  // N, which alone in its field is NULL.
  if (next === 0x4e && row.at === cursor.rowStart + row.fieldOffset) {
    const alone = fieldEndAhead(2);
    if (alone === NEED_INPUT) return NEED_INPUT;
    if (alone === 1) return has(TAG_NULLS) && !isSurplus() ? put(TAG_NULL, 2) : skip(2);
  }
  return has(MYSQL) ? mysqlEscape(next) : postgresEscape(next);
}

/** As `LOAD DATA` reads it. */
function mysqlEscape(next: u32): i32 {
  if (next === 0x30) return put(0, 2); // 0
  if (next === 0x5a) return put(0x1a, 2); // Z
  if (next === CR) {
    if (peek(2) === NOT_YET) return NEED_INPUT;
    if (peek(2) !== LF) return put(CR, 2);
    put(CR, 1);
  }
  if (next !== CR && next !== LF) return put(next, 2);
  row.line++;
  return put(LF, 2);
}

/** As `COPY FROM` reads it. */
function postgresEscape(next: u32): i32 {
  if (next === 0x66) return put(0x0c, 2); // f
  if (next === 0x76) return put(0x0b, 2); // v
  if (next === CR && peek(2) === NOT_YET) return NEED_INPUT;
  if (next === LF || (next === CR && peek(2) !== LF)) row.line++;
  const byte = codedByte(0);
  if (byte === NEED_INPUT) return NEED_INPUT;
  return byte === NO_CODE ? put(next, 2) : codedCharacter(byte);
}

/** Reads a character whose first byte is given by its code. The codes of its other bytes must follow. */
function codedCharacter(lead: i32): i32 {
  const leadLength = codeLength;
  let ahead = leadLength;
  let count: usize = 1;
  store<u8>(row.out, lead);
  while (characterLength(row.out, row.out + count) === 0) {
    const byte = codedByte(ahead);
    if (byte === NEED_INPUT) return NEED_INPUT;
    if (byte === NO_CODE) break;
    store<u8>(row.out + count++, byte);
    ahead += codeLength;
  }
  if (characterLength(row.out, row.out + count) > 0) {
    row.out += count;
    return skip(ahead);
  }
  skip(leadLength);
  return fault(INVALID_UTF8, row.line, row.fields + 1, byteAt(row.out));
}

/** The byte that an escape such as `\101` or `\x41` stands for, or NO_CODE, or NEED_INPUT. */
function codedByte(ahead: usize): i32 {
  if (peek(ahead) !== BACKSLASH) return peek(ahead) === NOT_YET ? NEED_INPUT : NO_CODE;
  const isHex = peek(ahead + 1) === 0x78; // x
  const base: u32 = isHex ? 16 : 8;
  const firstDigit: usize = isHex ? 2 : 1;
  let value: u32 = 0;
  for (codeLength = firstDigit; codeLength < 4; codeLength++) {
    const next = peek(ahead + codeLength);
    if (next === NOT_YET) return NEED_INPUT;
    const letter = (next | 0x20) - 0x61;
    const digit = next - 0x30 < 10 ? next - 0x30 : letter < 6 ? letter + 10 : base;
    if (digit >= base) break;
    value = value * base + digit;
  }
  return codeLength === firstDigit ? NO_CODE : <i32>(value & 0xff);
}

function skip(length: usize): i32 {
  row.at += length;
  return OK;
}
