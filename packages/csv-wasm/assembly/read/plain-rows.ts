import { bitsBefore, bitsBelowFirst, bitsEqual, byteAt, equalsAny, splat, toBits } from "../vectors";
import { batch } from "./batch";
import { skipsSpaceLines } from "./open-row";
import { choice } from "./select";
import { cursor, dialect } from "./state";
import { miscountedRows, resetFieldCount } from "./vector-options";
import { commit, isCells, isFieldEnds, listFields, listRows, storePlain } from "./vector-output";

/**
 * As `scanRows`, for rows without quotes that all end alike: in an LF if `LineEnd` is u8, and in a CRLF if it is u16.
 * It stops before the first block with anything else. With so little to remember, the engines keep all in registers.
 */
export function scanPlainRows<Output, LineEnd>(end: usize): void {
  const makesCells = isCells<Output>();
  const listsEnds = isFieldEnds<Output>();
  const isCrlf = sizeof<LineEnd>() === 2;
  const separator = splat(dialect.separator);
  const quote = splat(dialect.quote);
  const lf = splat(dialect.lf);
  const cr = splat(dialect.cr);
  const checksWidth = dialect.fieldsPerRow > 0 || skipsSpaceLines();
  // A row's end is found at its first byte, and the last must lie before `end` too.
  const limit = end - <usize>isCrlf;
  let at = cursor.rowStart;
  let out = listsEnds ? choice.ends : cursor.rowOut;
  let rows: u32 = 0;
  let wasBreak: u64 = 1;
  let rowStart: usize = 0;
  if (isCrlf && (at >= end || byteAt(at) === dialect.lf)) return;
  resetFieldCount();

  while (true) {
    const a = v128.load(at);
    const b = v128.load(at, 16);
    const c = v128.load(at, 32);
    const d = v128.load(at, 48);
    let others = equalsAny(quote, a, b, c, d);
    let rowEnds: u64;
    if (isCrlf) {
      const crA = i8x16.eq(a, cr);
      const crB = i8x16.eq(b, cr);
      const crC = i8x16.eq(c, cr);
      const crD = i8x16.eq(d, cr);
      others = v128.or(others, v128.or(unpaired(crA, at, lf), unpaired(crB, at + 16, lf)));
      others = v128.or(others, v128.or(unpaired(crC, at + 32, lf), unpaired(crD, at + 48, lf)));
      rowEnds = toBits(crA, crB, crC, crD);
    } else {
      others = v128.or(others, equalsAny(cr, a, b, c, d));
      rowEnds = bitsEqual(a, b, c, d, lf);
    }
    if (i8x16.bitmask(others) !== 0) break;
    if (makesCells) storePlain(out, a, b, c, d, separator, lf);
    if (makesCells && isCrlf) out = dropCrs(out, at, rowEnds, separator, lf);
    const rowStarts = (rowEnds << sizeof<LineEnd>()) | wasBreak;
    wasBreak = rowEnds >> (64 - sizeof<LineEnd>());
    let irregular = rowStarts & rowEnds;
    if (listsEnds || checksWidth) {
      const separators = bitsEqual(a, b, c, d, separator);
      if (listsEnds) {
        listFields(out, separators | rowEnds, at);
        listRows(out, separators | rowEnds, rowEnds, rows);
        out += <usize>popcnt(separators | rowEnds) * 4;
      }
      if (dialect.fieldsPerRow > 0) irregular |= miscountedRows(separators, rowEnds);
      else if (checksWidth) {
        const text = ~(separators | rowEnds);
        irregular = (text + rowStarts) & rowEnds;
        wasBreak |= <u64>(text + rowStarts < text);
      }
    }
    if (irregular !== 0 || at + 64 > limit || (listsEnds && batch.rows + rows >= batch.maxRows)) {
      rowEnds &= bitsBelowFirst(irregular) & bitsBefore(at, limit);
      rows += <u32>popcnt(rowEnds);
      if (rowEnds !== 0) rowStart = at + 63 + sizeof<LineEnd>() - <usize>clz(rowEnds);
      break;
    }
    rows += <u32>popcnt(rowEnds);
    at += 64;
    if (makesCells) out += 64;
  }
  if (rows === 0) return;
  if (rowStart === 0) for (rowStart = at + <usize>isCrlf; byteAt(rowStart - 1) !== dialect.lf; ) rowStart--;
  commit<Output>(rowStart, cursor.rowOut + (rowStart - cursor.rowStart) - (isCrlf ? rows : 0), rows, rows);
}

/** Marks those of 16 bytes that are a CR with no LF after it, or anything else with one. */
function unpaired(crs: v128, at: usize, lf: v128): v128 {
  return v128.xor(crs, i8x16.eq(v128.load(at, 1), lf));
}

/** Stores what follows each CR of a block once more, over that CR. Returns `out`, less the bytes dropped. */
function dropCrs(output: usize, at: usize, crs: u64, separator: v128, lf: v128): usize {
  // Where there is none, a store past the block is cheaper than a branch that cannot be foreseen.
  let out = output;
  let left = crs;
  do {
    const index = <usize>ctz(left);
    const from = at + index;
    storePlain(
      out + index,
      v128.load(from, 1),
      v128.load(from, 17),
      v128.load(from, 33),
      v128.load(from, 49),
      separator,
      lf,
    );
    out -= <usize>(left !== 0);
    left &= left - 1;
  } while (left !== 0);
  return out;
}
