// What a backslash means in the two dialects of TSV that give it a meaning.
import { MYSQL, OK, TAG_NULL, TAG_NULLS } from "../contract";
import { BACKSLASH, CR, LF, TAB } from "../vectors";
import { fieldEndAhead } from "./field-ends";
import { END_OF_INPUT, isSurplus, NEED_INPUT, NOT_YET, peek, put, row } from "./open-row";
import { cursor, has } from "./state";

/** Reads the backslash at hand, and what it applies to. */
export function backslash(): i32 {
  const next = peek(1);
  if (next === NOT_YET) return NEED_INPUT;
  if (next === 0x74) return put(TAB, 2); // t
  if (next === 0x6e) return put(LF, 2); // n
  if (next === 0x72) return put(CR, 2); // r
  if (has(MYSQL) && next !== END_OF_INPUT) return mysqlEscape(next);
  return put(BACKSLASH, next === BACKSLASH ? 2 : 1);
}

/** As `LOAD DATA` reads it. */
function mysqlEscape(next: u32): i32 {
  if (next === 0x30) return put(0, 2); // 0
  if (next === 0x62) return put(0x08, 2); // b
  if (next === 0x5a) return put(0x1a, 2); // Z
  if (next >= 0x80) return skip(1);
  // N, which alone in its field is NULL.
  if (next === 0x4e && row.at === cursor.rowStart + row.fieldOffset) {
    const alone = fieldEndAhead(2);
    if (alone === NEED_INPUT) return NEED_INPUT;
    if (alone === 1) return has(TAG_NULLS) && !isSurplus() ? put(TAG_NULL, 2) : skip(2);
  }
  if (next === CR) {
    if (peek(2) === NOT_YET) return NEED_INPUT;
    if (peek(2) !== LF) return put(CR, 2);
    put(CR, 1);
  }
  if (next !== CR && next !== LF) return put(next, 2);
  row.line++;
  return put(LF, 2);
}

function skip(length: usize): i32 {
  row.at += length;
  return OK;
}
