import { CONSUMED, FIELD_END, NO_FIELDS, PRODUCED, ROW_END } from "../contract";
import { entry } from "../index-cells";
import { report } from "../report";
import { BACKSLASH, byteAt, CR, cellEnds, copyShort, firstMarked, LF, splat, TAB } from "../vectors";

const QUOTE: u32 = 0x22;

/**
 * Writes each row as JSON: `count` strings between `count + 1` fixed pieces, such as `{"a":"`, `","b":"`
 * and `"}`. `pieces` lists where each piece starts, as offsets from itself, and where the last ends.
 * Missing fields are empty, and surplus ones left out. It stops after the row that passes `enough`.
 */
export function writeJson(
  cells: usize,
  end: usize,
  pieces: usize,
  count: usize,
  output: usize,
  enough: usize,
): void {
  let at = cells;
  let out = output;
  while (at < end && out < enough) {
    if (byteAt(at) === NO_FIELDS) at++;
    for (let field: usize = 0; field < count; field++) {
      out = copyPiece(pieces, field, out);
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
