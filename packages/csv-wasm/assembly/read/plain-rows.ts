import { bitsBefore, bitsBelowFirst, bitsEqual, byteAt, equalsAny, splat } from "../vectors";
import { batch } from "./batch";
import { skipsSpaceLines } from "./open-row";
import { choice } from "./select";
import { cursor, dialect } from "./state";
import { miscountedRows, resetFieldCount } from "./vector-options";
import { commit, isCells, isFieldEnds, listFields, listRows, storePlain } from "./vector-output";

/**
 * As `scanRows`, but it stops before the first block with a quote or a CR. With so little to remember, the engines
 * keep all of it in registers.
 */
export function scanPlainRows<Output>(limit: usize): void {
  const makesCells = isCells<Output>();
  const listsEnds = isFieldEnds<Output>();
  const separator = splat(dialect.separator);
  const quote = splat(dialect.quote);
  const lf = splat(dialect.lf);
  const cr = splat(dialect.cr);
  const checksWidth = dialect.fieldsPerRow > 0 || skipsSpaceLines();
  let at = cursor.rowStart;
  let out = listsEnds ? choice.ends : cursor.rowOut;
  let rows: u32 = 0;
  let wasBreak: u64 = 1;
  let rowStart: usize = 0;
  resetFieldCount();

  while (true) {
    const a = v128.load(at);
    const b = v128.load(at, 16);
    const c = v128.load(at, 32);
    const d = v128.load(at, 48);
    if (i8x16.bitmask(v128.or(equalsAny(quote, a, b, c, d), equalsAny(cr, a, b, c, d))) !== 0) break;
    let rowEnds = bitsEqual(a, b, c, d, lf);
    if (makesCells) storePlain(out, a, b, c, d, separator, lf);
    const rowStarts = (rowEnds << 1) | wasBreak;
    wasBreak = rowEnds >> 63;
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
      if (rowEnds !== 0) rowStart = at + 64 - <usize>clz(rowEnds);
      break;
    }
    rows += <u32>popcnt(rowEnds);
    at += 64;
    if (makesCells) out += 64;
  }
  if (rows === 0) return;
  if (rowStart === 0) for (rowStart = at; byteAt(rowStart - 1) !== dialect.lf; ) rowStart--;
  commit<Output>(rowStart, cursor.rowOut + (rowStart - cursor.rowStart), rows, rows);
}
