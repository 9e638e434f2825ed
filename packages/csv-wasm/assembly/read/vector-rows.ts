import { NONE, SKIP_BLANK_LINES, TRIM_LEADING_SPACE } from "../contract";
import { bitsBefore, bitsBelowFirst, bitsEqual, byteAt, SPACE, splat, TAB } from "../vectors";
import { storeWithout } from "./drop-bytes";
import { COMMENT, cursor, dialect, has } from "./state";

/**
 * Turns regular rows into cells, 64 bytes at a time, from the cursor up to `limit`. It stops at the
 * start of the first row that is irregular or unfinished, and so keeps no state between calls.
 * The text must be valid UTF-8.
 *
 *   text      a , " b , " " c " ␍ ␊
 *   quotes    . . 1 . . 1 1 . 1 . .
 *   inside    . . 1 1 1 . 1 1 . . .     a prefix XOR of the quotes
 *   opening   . . 1 . . . 1 . . . .     must follow a boundary or a closing quote
 *   closing   . . . . . 1 . . 1 . .     must precede a boundary or an opening quote
 *   dropped   . . 1 . . 1 . . 1 . 1     so of a doubled quote the second stays
 */
export function vectorRows(limit: usize): void {
  const separator = splat(dialect.separator);
  const quote = splat(dialect.quote);
  const lf = splat(dialect.lf);
  const cr = splat(dialect.cr);
  const blankIsIrregular: u64 = has(SKIP_BLANK_LINES) ? ~(<u64>0) : 0;
  const hasRareOptions = dialect.commentLength > 0 || dialect.escapeMark !== NONE || has(TRIM_LEADING_SPACE);
  const countsFields = dialect.fieldsPerRow > 0;

  let at = cursor.rowStart;
  let out = cursor.rowOut;
  let rows: u64 = 0;
  let lines: u64 = 0;
  // The same three, as they stood after the last whole row.
  let doneAt = at;
  let doneOut = out;
  let doneLines: u64 = 0;
  // What the last byte of the previous block was. `wasInside` is all ones or all zeros.
  let wasInside: u64 = 0;
  let wasBoundary: u64 = 1;
  let wasBreak: u64 = 1;
  let wasClosing: u64 = 0;
  let wasCr: u64 = 0;
  openSeparators = 0;

  while (at < limit) {
    const a = v128.load(at);
    const b = v128.load(at, 16);
    const c = v128.load(at, 32);
    const d = v128.load(at, 48);
    const quotes = bitsEqual(a, b, c, d, quote);
    const crs = bitsEqual(a, b, c, d, cr);
    const lfs = bitsEqual(a, b, c, d, lf);
    let separators = bitsEqual(a, b, c, d, separator);
    let breaks = crs | lfs;
    const pairedLfs = lfs & ((crs << 1) | wasCr);
    const lineEnds = breaks & ~pairedLfs;
    let irregular: u64 = 0;
    let dropped: u64 = 0;

    if ((quotes | wasInside | wasClosing | pairedLfs) === 0) {
      v128.store(out, markEnds(a, separator, lf, cr));
      v128.store(out, markEnds(b, separator, lf, cr), 16);
      v128.store(out, markEnds(c, separator, lf, cr), 32);
      v128.store(out, markEnds(d, separator, lf, cr), 48);
    } else {
      const inside = prefixXor(quotes) ^ wasInside;
      separators &= ~inside;
      breaks &= ~inside;
      const boundaries = separators | breaks;
      const opening = quotes & inside;
      const closing = quotes & ~inside;
      const afterClosing = (closing << 1) | wasClosing;
      const afterBoundary = (boundaries << 1) | wasBoundary;
      irregular = (opening & ~(afterBoundary | afterClosing)) | (afterClosing & ~(boundaries | quotes));
      dropped = closing | (opening & afterBoundary) | (pairedLfs & breaks);
      wasInside = <u64>(<i64>inside >> 63);
      wasClosing = closing >> 63;

      let next = storeQuoted(out, a, markEnds(a, separator, lf, cr), inside, dropped);
      next = storeQuoted(next, b, markEnds(b, separator, lf, cr), inside >> 16, dropped >> 16);
      next = storeQuoted(next, c, markEnds(c, separator, lf, cr), inside >> 32, dropped >> 32);
      storeQuoted(next, d, markEnds(d, separator, lf, cr), inside >> 48, dropped >> 48);
    }

    let rowEnds = breaks & ~pairedLfs;
    const afterBreak = (breaks << 1) | wasBreak;
    irregular |= rowEnds & afterBreak & blankIsIrregular;
    if (hasRareOptions)
      irregular |= touchedByOptions(at, afterBreak, afterBreak | (separators << 1) | wasBoundary);
    if (countsFields) irregular |= firstMiscountedRow(separators, rowEnds);
    const last = irregular !== 0 || limit - at < 64;
    if (last) rowEnds &= bitsBelowFirst(irregular) & bitsBefore(at, limit);

    // Whether a block holds a row end is too random for a branch.
    const tail = clz(rowEnds);
    const ended = rowEnds !== 0;
    doneAt = select<usize>(at + 64 - <usize>tail, doneAt, ended);
    doneOut = select<usize>(out + 64 - <usize>(tail + popcnt(dropped << tail)), doneOut, ended);
    doneLines = select<u64>(lines + popcnt(lineEnds << tail), doneLines, ended);
    rows += popcnt(rowEnds);
    if (last) break;

    at += 64;
    out += 64 - <usize>popcnt(dropped);
    lines += popcnt(lineEnds);
    wasBoundary = (separators | breaks) >> 63;
    wasBreak = breaks >> 63;
    wasCr = crs >> 63;
  }

  if (rows === 0) return;
  cursor.rowStart = doneAt;
  cursor.rowOut = doneOut;
  cursor.rows += rows;
  cursor.batchRows += <u32>rows;
  cursor.line += doneLines;
  cursor.afterCr = byteAt(doneAt - 1) === dialect.cr;
}

/** A match is 0xFF, so OR makes ROW_END of it, and adding it once more makes FIELD_END. */
function markEnds(bytes: v128, separator: v128, lf: v128, cr: v128): v128 {
  const separators = i8x16.eq(bytes, separator);
  const breaks = v128.or(i8x16.eq(bytes, lf), i8x16.eq(bytes, cr));
  return i8x16.add(v128.or(v128.or(bytes, breaks), separators), separators);
}

/** Stores the raw bytes where they are inside quotes, and the marked ones elsewhere. */
function storeQuoted(out: usize, raw: v128, marked: v128, inside: u64, dropped: u64): usize {
  const pair = i16x8.splat(<i16>inside);
  const spread = i8x16.shuffle(pair, pair, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1, 1, 1);
  const ownBit = i64x2.splat(0x8040201008040201);
  const isInside = i8x16.eq(v128.and(spread, ownBit), ownBit);
  return storeWithout(out, v128.bitselect(raw, marked, isInside), <u32>dropped);
}

function prefixXor(quotes: u64): u64 {
  let bits = quotes;
  bits ^= bits << 1;
  bits ^= bits << 2;
  bits ^= bits << 4;
  bits ^= bits << 8;
  bits ^= bits << 16;
  return bits ^ (bits << 32);
}

/** The bytes that `comment`, `escape` or `trimLeadingSpace` may apply to. */
function touchedByOptions(at: usize, rowStarts: u64, fieldStarts: u64): u64 {
  let touched = bitsAt(at, dialect.escapeMark);
  if (dialect.commentLength > 0) touched |= rowStarts & bitsAt(at, byteAt(COMMENT));
  if (has(TRIM_LEADING_SPACE)) {
    touched |= fieldStarts & (bitsAt(at, SPACE) | bitsAt(at, TAB));
  }
  return touched;
}

function bitsAt(at: usize, byte: u32): u64 {
  return bitsEqual(v128.load(at), v128.load(at, 16), v128.load(at, 32), v128.load(at, 48), splat(byte));
}

/** Separators in earlier blocks of the row that is still open. */
let openSeparators: u64 = 0;

/** A mask whose lowest bit is the end of the first row with a wrong field count, or 0. */
function firstMiscountedRow(separators: u64, rowEnds: u64): u64 {
  let uncounted = separators;
  for (let ends = rowEnds; ends !== 0; ends &= ends - 1) {
    const row = bitsBelowFirst(ends);
    if (openSeparators + popcnt(uncounted & row) + 1 !== <u64>dialect.fieldsPerRow) return ends;
    uncounted &= ~row;
    openSeparators = 0;
  }
  openSeparators += popcnt(uncounted);
  return 0;
}
