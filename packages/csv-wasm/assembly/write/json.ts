import { AT_FIELD, CONSUMED, FIELD_END, NO_FIELDS, PRODUCED, ROW_END, ROWS } from "../contract";
import { entry } from "../index-cells";
import { AS_STRING } from "../json/contract";
import { QUOTE } from "../json/tokens";
import { cellEnd, writeTyped } from "../json/typed";
import { report } from "../report";
import { BACKSLASH, byteAt, CR, cellEnds, copyShort, firstMarked, LF, splat, TAB } from "../vectors";

/**
 * Writes each row as JSON: `count` values between `count + 1` fixed pieces, such as `{"a":"`, `","b":` and
 * `}`. `pieces` lists where each piece starts, as offsets from itself, and where the last ends. `types` has an
 * AS_ byte for each value. Missing fields are empty, and surplus ones left out. It stops after the row that
 * passes `enough`, or returns false before a row with a value that its type refuses.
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
    if (byteAt(at) === NO_FIELDS) at++;
    for (let field: usize = 0; field < count; field++) {
      out = copyPiece(pieces, field, out);
      if (byteAt(types + field) !== AS_STRING) {
        const fieldEnd = cellEnd(at);
        out = writeTyped(at, fieldEnd, byteAt(types + field), out);
        if (out === 0) return refuse(rows, field, rowOut - output);
        at = fieldEnd + <usize>(byteAt(fieldEnd) !== ROW_END);
        continue;
      }
      while (true) {
        const bytes = v128.load(at);
        const escaped = v128.or(i8x16.eq(bytes, splat(QUOTE)), i8x16.eq(bytes, splat(BACKSLASH)));
        const length = firstMarked(
          v128.or(v128.or(escaped, i8x16.le_u(bytes, splat(0x1f))), cellEnds(bytes)),
        );
        v128.store(out, bytes);
        at += length;
        out += length;
        if (length === 16) continue;
        const byte = byteAt(at);
        // A short row stays on its ROW_END, and so gives empty fields.
        if (byte !== ROW_END) at++;
        if (byte >= <u32>FIELD_END) break;
        out = writeEscape(byte, out);
      }
    }
    while (byteAt(at++) !== ROW_END) {}
    out = copyPiece(pieces, count, out);
  }
  report(CONSUMED, at - cells);
  report(PRODUCED, out - output);
  report(ROWS, rows);
  return true;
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
  let letter = byte;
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
