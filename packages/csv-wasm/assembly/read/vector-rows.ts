import { REFUSE_BARE_QUOTES, ROW_END, SKIP_BLANK_LINES } from "../contract";
import { writeFive } from "../index-cells";
import { bitsBefore, bitsBelowFirst, bitsEqual, byteAt, CR, equalsAny, LF, SPACE, splat } from "../vectors";
import { batch, startRun } from "./batch";
import { spread, storeKept } from "./bit-tables";
import { skipsSpaceLines } from "./open-row";
import { choice, copyChosenRows, rowList } from "./select";
import { cursor, dialect, has } from "./state";
import { againstOptions, hasVectorOptions, resetFieldCount, spaceRows } from "./vector-options";

// What a scan makes. As type arguments, told apart by their size, they have it compiled once for each.
type Cells = u8;
type Nothing = u16;
type FieldEnds = u32;

/** Turns regular rows into cells. */
export function vectorRows(limit: usize): void {
  scan<Cells>(limit);
}

/** Only counts regular rows. */
export function countRows(limit: usize): void {
  scan<Nothing>(limit);
}

/** Lists where the fields of regular rows end, and then makes cells of the chosen ones. */
export function indexRows(limit: usize): void {
  scan<FieldEnds>(limit);
}

/**
 * Reads regular rows, 64 bytes at a time, from the cursor up to `limit`. It stops at the
 * start of the first row that is irregular or unfinished, and so keeps no state between calls.
 * The text must be valid UTF-8.
 *
 *   text      a , " b , " " c " ␍ ␊
 *   quotes    . . 1 . . 1 1 . 1 . .
 *   inside    . . 1 1 1 . 1 1 . . .     a prefix XOR of the quotes
 *   opening   . . 1 . . . 1 . . . .     must follow a boundary or a closing quote, or it is bare
 *   closing   . . . . . 1 . . 1 . .     must precede a boundary or an opening quote
 *   dropped   . . 1 . . 1 . . 1 . 1     so of a doubled quote the second stays
 */
function scan<Output>(limit: usize): void {
  const makesCells = sizeof<Output>() === sizeof<Cells>();
  const listsEnds = sizeof<Output>() === sizeof<FieldEnds>();
  const separator = splat(dialect.separator);
  const quote = splat(dialect.quote);
  const lf = splat(dialect.lf);
  const cr = splat(dialect.cr);
  const blankIsIrregular = select<u64>(~(<u64>0), 0, has(SKIP_BLANK_LINES));
  const checksOptions = hasVectorOptions();
  // Where fields are counted, a line of spaces is irregular already.
  const checksSpaces = skipsSpaceLines() && dialect.fieldsPerRow < 0;
  const maxRows = <u64>(batch.maxRows - batch.rows);

  let at = cursor.rowStart;
  let out = listsEnds ? choice.ends : cursor.rowOut;
  let nextRow = rowList();
  let stop = at;
  let rows: u64 = 0;
  let quotedLines: u64 = 0;
  let lastRowEnd = at;
  // What the last byte of the previous block was. `wasInside` is all ones or all zeros.
  let wasInside: u64 = 0;
  let wasBoundary: u64 = 1;
  let wasBreak: u64 = 1;
  let wasClosing: u64 = 0;
  let wasCr: u64 = 0;
  resetFieldCount();

  while (true) {
    const a = v128.load(at);
    const b = v128.load(at, 16);
    const c = v128.load(at, 32);
    const d = v128.load(at, 48);
    const lfs = bitsEqual(a, b, c, d, lf);
    const quotesOrCrs = v128.or(equalsAny(quote, a, b, c, d), equalsAny(cr, a, b, c, d));
    let rowEnds = lfs;
    let breaks = lfs;
    let fieldEnds: u64 = 0;
    let irregular: u64 = 0;
    let kept = ~(<u64>0);
    let inside: u64 = 0;
    let lineEndsInside: u64 = 0;
    const startsField = wasBoundary;

    if ((<u64>i8x16.bitmask(quotesOrCrs) | wasInside | wasClosing | wasCr) === 0) {
      if (makesCells) {
        v128.store(out, markEnds(a, i8x16.eq(a, separator), i8x16.eq(a, lf)));
        v128.store(out, markEnds(b, i8x16.eq(b, separator), i8x16.eq(b, lf)), 16);
        v128.store(out, markEnds(c, i8x16.eq(c, separator), i8x16.eq(c, lf)), 32);
        v128.store(out, markEnds(d, i8x16.eq(d, separator), i8x16.eq(d, lf)), 48);
      }
      if (listsEnds) fieldEnds = lfs | bitsEqual(a, b, c, d, separator);
      wasBoundary = (lfs >> 63) | <u64>(i8x16.bitmask(i8x16.eq(d, separator)) >> 15);
    } else {
      let quotes = bitsEqual(a, b, c, d, quote);
      const separators = bitsEqual(a, b, c, d, separator);
      const crs = bitsEqual(a, b, c, d, cr);
      const pairedLfs = lfs & ((crs << 1) | wasCr);
      inside = prefixXor(quotes) ^ wasInside;
      const mayOpen = ((separators | crs | lfs) << 1) | wasBoundary;
      let afterClosing = ((quotes & ~inside) << 1) | wasClosing;
      let bare = quotes & inside & ~(mayOpen | afterClosing);
      // A quote inside an unquoted field is text, and taking it out turns all that follows inside out.
      if (bare !== 0 && !has(REFUSE_BARE_QUOTES)) {
        do {
          quotes ^= bare & (0 - bare);
          inside ^= ~bitsBelowFirst(bare);
          afterClosing = ((quotes & ~inside) << 1) | wasClosing;
          bare = quotes & inside & ~(mayOpen | afterClosing);
        } while (bare !== 0);
      }
      breaks = (crs | lfs) & ~inside;
      rowEnds = breaks & ~pairedLfs;
      lineEndsInside = (crs | lfs) & ~pairedLfs & inside;
      const boundaries = (separators & ~inside) | breaks;
      const closing = quotes & ~inside;
      irregular = bare | (afterClosing & ~(boundaries | quotes));
      kept = ~((quotes & ~(inside & afterClosing)) | (pairedLfs & breaks));
      wasInside = <u64>(<i64>inside >> 63);
      wasBoundary = boundaries >> 63;
      wasClosing = closing >> 63;
      wasCr = crs >> 63;

      fieldEnds = boundaries & ~pairedLfs;

      if (makesCells) {
        let next = storeKept(out, markOutside(a, separator, <u32>boundaries), <u32>kept);
        next = storeKept(next, markOutside(b, separator, <u32>(boundaries >> 16)), <u32>(kept >> 16));
        next = storeKept(next, markOutside(c, separator, <u32>(boundaries >> 32)), <u32>(kept >> 32));
        storeKept(next, markOutside(d, separator, <u32>(boundaries >> 48)), <u32>(kept >> 48));
      }
    }

    const rowStarts = (breaks << 1) | wasBreak;
    irregular |= rowEnds & rowStarts & blankIsIrregular;
    if (checksOptions) irregular |= againstOptions(at, inside, rowStarts, rowEnds, startsField);
    if (checksSpaces) irregular |= spaceRows(a, b, c, d, splat(SPACE), rowStarts, breaks);
    const last = irregular !== 0 || at + 64 > limit || (listsEnds && rows >= maxRows);
    if (last) {
      const regular = bitsBelowFirst(irregular) & bitsBefore(at, limit);
      rowEnds &= regular;
      kept &= regular;
      lineEndsInside &= regular;
      stop = at + <usize>popcnt(regular);
    }

    if (makesCells) out += <usize>popcnt(kept);
    if (listsEnds) {
      listBits(out, fieldEnds, at);
      let ends = rowEnds;
      do {
        store<u32>(nextRow, out + 4 + <usize>popcnt(fieldEnds & bitsBelowFirst(ends)) * 4);
        nextRow += (<usize>(ends !== 0)) << 2;
        ends &= ends - 1;
      } while (ends !== 0);
      out += <usize>popcnt(fieldEnds) * 4;
    }
    at += 64;
    rows += popcnt(rowEnds);
    quotedLines += popcnt(lineEndsInside);
    // Whether a block holds a row end is too random for a branch.
    lastRowEnd = select<usize>(at - <usize>clz(rowEnds), lastRowEnd, rowEnds !== 0);
    wasBreak = breaks >> 63;
    if (last) break;
  }
  if (rows === 0) return;
  if (listsEnds) cursor.rowOut = copyChosenRows(<usize>rows);
  if (makesCells) {
    while (byteAt(out - 1) !== ROW_END) out--;
    cursor.rowOut = out;
  }
  commit(lastRowEnd, stop, rows, quotedLines);
}

/** Moves the cursor past the whole rows. `quotedLines` includes those of the next row, up to `stop`. */
function commit(rowStart: usize, stop: usize, rows: u64, quotedLines: u64): void {
  let lines = rows + quotedLines;
  for (let at = rowStart; at < stop && lines > rows; at++) {
    if (byteAt(at) === CR || (byteAt(at) === LF && byteAt(at - 1) !== CR)) lines--;
  }
  startRun(lines > rows);
  batch.rows += <u32>rows;
  cursor.rowStart = rowStart;
  cursor.rows += rows;
  cursor.line += lines;
  cursor.afterCr = byteAt(rowStart - 1) === dialect.cr;
  cursor.afterBom = false;
}

/** Writes the address of each set bit after `list`. Too many entries are cheaper than a loop of unforeseen length. */
function listBits(list: usize, all: u64, at: usize): void {
  let slot = list;
  let bits = all;
  do {
    bits = writeFive(slot + 20, writeFive(slot, bits, <u32>at), <u32>at);
    slot += 40;
  } while (bits !== 0);
}

/** A match is 0xFF, so OR makes ROW_END of it, and adding it once more makes FIELD_END. */
function markEnds(bytes: v128, separators: v128, breaks: v128): v128 {
  return i8x16.add(v128.or(v128.or(bytes, breaks), separators), separators);
}

function markOutside(bytes: v128, separator: v128, boundaries: u32): v128 {
  const ends = spread(boundaries);
  return i8x16.add(v128.or(bytes, ends), v128.and(ends, i8x16.eq(bytes, separator)));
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
