import {
  AT_FIELD,
  CONSUMED,
  FIELD_END,
  HALF_PAIR,
  NO_FIELDS,
  PRODUCED,
  ROW_END,
  ROWS,
  TAG_BIGINT,
  TAG_DATE,
  TAG_MISSING,
  TAG_NULL,
  TAG_NUMBER,
} from "../contract";
import { entry } from "../index-cells";
import { AS_GUESSED_NUMBER, AS_INTEGER, AS_STRING } from "../json/contract";
import { digitsEnd, NULL, OPEN_BRACE, QUOTE } from "../json/tokens";
import { cellEnd, writeTyped } from "../json/typed";
import { report } from "../report";
import { digitAt, MINUS } from "../values/text";
import { BACKSLASH, byteAt, CR, copyShort, firstMarked, isTag, LF, splat, TAB } from "../vectors";

/**
 * Writes each row as a JSON object with `count` keys. `pieces` lists where each fixed piece starts, as offsets from
 * itself, and where the last ends. The first piece comes before the opening brace, each key has one such as `,"a":`,
 * and the last closes the row. `types` has an AS_ byte for each key, and AS_STRING follows a cell's tag.
 * Fields that a row lacks are empty, and surplus ones are left out. It stops after the row that passes `enough`,
 * or returns false before a row with a value that its type refuses.
 */
export function writeJson(
  cells: usize,
  end: usize,
  pieces: usize,
  types: usize,
  count: usize,
  output: usize,
  enough: usize,
): bool {
  let at = cells;
  let out = output;
  let rows: u32 = 0;
  for (; at < end && out < enough; rows++) {
    const rowOut = out;
    const brace = copyPiece(pieces, 0, out);
    out = brace;
    if (byteAt(at) === NO_FIELDS) at++;
    for (let field: usize = 0; field < count; field++) {
      const tag = byteAt(at);
      const type = byteAt(types + field);
      if (type === AS_STRING && (!isTag(tag) || tag === TAG_DATE || tag === HALF_PAIR)) {
        out = copyPiece(pieces, field + 1, out);
        store<u8>(out++, QUOTE);
        // A loop keeps this a branch, which the processor can foresee. A sum would make the next load wait.
        while (byteAt(at) === TAG_DATE) at++;
        while (true) {
          const bytes = v128.load(at);
          const length = plainLength(bytes);
          v128.store(out, bytes);
          at += length;
          out += length;
          if (length === 16) continue;
          const byte = byteAt(at);
          if (byte === ROW_END) break;
          at++;
          if (byte === FIELD_END) break;
          out = writeEscape(byte, out);
        }
        store<u8>(out++, QUOTE);
        continue;
      }
      const fieldEnd = cellEnd(at);
      if (tag !== TAG_MISSING) out = writeBare(at, fieldEnd, type, copyPiece(pieces, field + 1, out));
      if (out === 0) return refuse(rows, field, rowOut - output);
      // A short row stays on its ROW_END, and so gives empty fields.
      at = fieldEnd;
      if (byteAt(at) === ROW_END) continue;
      at++;
    }
    while (byteAt(at++) !== ROW_END) {}
    // The brace takes the place of the first key's comma.
    store<u8>(brace, OPEN_BRACE);
    out = copyPiece(pieces, count + 1, max(out, brace + 1));
  }
  report(CONSUMED, at - cells);
  report(PRODUCED, out - output);
  report(ROWS, rows);
  return true;
}

/** Writes a cell that is not a string in JSON. Returns the end, or 0 for a value that the column's type refuses. */
function writeBare(cell: usize, end: usize, type: i32, out: usize): usize {
  const tag = byteAt(cell);
  if (!isTag(tag)) return writeTyped(cell, end, type, out);
  const at = cell + 1;
  const digits = at + <usize>(byteAt(at) === MINUS);
  // JSON has no NaN and no Infinity.
  if (tag === TAG_NULL || (tag === TAG_NUMBER && digitAt(digits) > 9)) {
    store<u32>(out, NULL);
    return out + 4;
  }
  if (type !== AS_STRING) {
    const isNumber = tag <= <u32>TAG_BIGINT;
    if (!isNumber || type > AS_INTEGER) return writeTyped(at, end, type, out);
    if (type > AS_GUESSED_NUMBER && digitsEnd(digits) !== end) return 0;
  }
  copyShort(out, at, end - at);
  return out + (end - at);
}

/** How many of 16 bytes of a cell stand for themselves in a JSON string. */
function plainLength(bytes: v128): usize {
  const escaped = v128.or(i8x16.eq(bytes, splat(QUOTE)), i8x16.eq(bytes, splat(BACKSLASH)));
  // Adding 8 puts HALF_PAIR and the ends of cells among the control characters.
  return firstMarked(v128.or(escaped, i8x16.le_u(i8x16.add(bytes, splat(8)), splat(0x27))));
}

function refuse(row: u32, field: usize, produced: usize): bool {
  report(ROWS, row);
  report(AT_FIELD, field);
  report(PRODUCED, produced);
  return false;
}

function copyPiece(pieces: usize, index: usize, out: usize): usize {
  const start = entry(pieces, index);
  const length = entry(pieces, index + 1) - start;
  copyShort(out, pieces + start, length);
  return out + length;
}

/** The same escapes as JSON.stringify. */
function writeEscape(byte: u32, out: usize): usize {
  let letter: u32 = byte === HALF_PAIR ? 0x75 : byte; // u
  if (byte === 0x08)
    letter = 0x62; // b
  else if (byte === TAB)
    letter = 0x74; // t
  else if (byte === LF)
    letter = 0x6e; // n
  else if (byte === 0x0c)
    letter = 0x66; // f
  else if (byte === CR) letter = 0x72; // r
  if (letter >= 0x20) {
    store<u16>(out, BACKSLASH | (letter << 8));
    return out + 2;
  }
  const low = byte & 15;
  store<u32>(out, 0x3030755c); // \u00
  store<u8>(out, 0x30 + (byte >> 4), 4);
  store<u8>(out, low + (low < 10 ? 0x30 : 0x57), 5);
  return out + 6;
}
