import { REFUSE_BARE_QUOTES, SKIP_BLANK_LINES } from "../contract";
import { bitsBefore, bitsBelowFirst, bitsEqual, byteAt, CR, equalsAny, LF, splat } from "../vectors";
import { batch } from "./batch";
import { spread, storeKept } from "./bit-tables";
import { skipsSpaceLines } from "./open-row";
import { choice } from "./select";
import { cursor, dialect, has } from "./state";
import { againstOptions, hasByteOptions, miscountedRows, resetFieldCount } from "./vector-options";
import { commit, isCells, isFieldEnds, listFields, listRows, storePlain } from "./vector-output";

/**
 * Reads regular rows, 64 bytes at a time, from the cursor up to `limit`. It stops at the
 * start of the first row that is irregular or unfinished, and so keeps no state between calls.
 * The text must be valid UTF-8. Returns whether the row is irregular.
 *
 *   text      a , " b , " " c " ␍ ␊
 *   quotes    . . 1 . . 1 1 . 1 . .
 *   inside    . . 1 1 1 . 1 1 . . .     a prefix XOR of the quotes
 *   opening   . . 1 . . . 1 . . . .     must follow a boundary or a closing quote, or it is bare
 *   closing   . . . . . 1 . . 1 . .     must precede a boundary or an opening quote
 *   dropped   . . 1 . . 1 . . 1 . 1     so of a doubled quote the second stays
 */
export function scanRows<Output>(limit: usize): bool {
  const makesCells = isCells<Output>();
  const listsEnds = isFieldEnds<Output>();
  const separator = splat(dialect.separator);
  const quote = splat(dialect.quote);
  const lf = splat(dialect.lf);
  const cr = splat(dialect.cr);
  const blankIsIrregular = select<u64>(~(<u64>0), 0, has(SKIP_BLANK_LINES));
  const loneIsIrregular = select<u64>(~(<u64>0), 0, skipsSpaceLines());
  const checksOptions = hasByteOptions();

  let at = cursor.rowStart;
  let out = listsEnds ? choice.ends : cursor.rowOut;
  let rows: u32 = 0;
  let lines: u32 = 0;
  let lastRowEnd = at;
  let stop = at;
  let irregular: u64 = 0;
  // What the last byte of the previous block was. `wasInside` is all ones or all zeros.
  let wasInside: u64 = 0;
  let wasBoundary: u64 = 1;
  let wasBreak: u64 = 1;
  let wasClosing: u64 = 0;
  let wasCr: u64 = 0;
  let hasCrs: u64 = 0;
  resetFieldCount();

  while (true) {
    const a = v128.load(at);
    const b = v128.load(at, 16);
    const c = v128.load(at, 32);
    const d = v128.load(at, 48);
    let separators = bitsEqual(a, b, c, d, separator);
    let lineEnds = bitsEqual(a, b, c, d, lf);
    let rowEnds = lineEnds;
    let breaks = lineEnds;
    let kept = ~(<u64>0);
    let quotes = bitsEqual(a, b, c, d, quote);
    // Once set, it stays: whether a block holds a CR is too random for a branch.
    if (hasCrs === 0) hasCrs = <u64>i8x16.bitmask(equalsAny(cr, a, b, c, d));

    if ((quotes | hasCrs | wasInside | wasClosing) === 0) {
      if (makesCells) storePlain(out, a, b, c, d, separator, lf);
    } else {
      let pairedLfs: u64 = 0;
      if (hasCrs !== 0) {
        const crs = bitsEqual(a, b, c, d, cr);
        pairedLfs = breaks & ((crs << 1) | wasCr);
        breaks |= crs;
        lineEnds = breaks ^ pairedLfs;
        wasCr = crs >> 63;
      }
      const mayOpen = ((separators | breaks) << 1) | wasBoundary;
      let inside = prefixXor(quotes) ^ wasInside;
      let afterClosing = ((quotes & ~inside) << 1) | wasClosing;
      let bare = quotes & inside & ~(mayOpen | afterClosing);
      // A quote inside an unquoted field is text, and taking it out turns all that follows inside out.
      while (bare !== 0 && !has(REFUSE_BARE_QUOTES)) {
        quotes ^= bare & (0 - bare);
        inside ^= ~bitsBelowFirst(bare);
        afterClosing = ((quotes & ~inside) << 1) | wasClosing;
        bare = quotes & inside & ~(mayOpen | afterClosing);
      }
      separators &= ~inside;
      breaks &= ~inside;
      rowEnds = lineEnds & ~inside;
      irregular = bare | (afterClosing & ~(separators | breaks | quotes));
      wasInside = <u64>(<i64>inside >> 63);
      wasClosing = (quotes & ~inside) >> 63;

      if (makesCells) {
        kept = ~((quotes & ~(inside & afterClosing)) | (pairedLfs & breaks));
        const ends = i64x2.splat(separators | breaks);
        let next = storeKept(out, markOutside(a, separator, spread(ends, 0)), <u32>kept);
        next = storeKept(next, markOutside(b, separator, spread(ends, 1)), <u32>(kept >> 16));
        next = storeKept(next, markOutside(c, separator, spread(ends, 2)), <u32>(kept >> 32));
        storeKept(next, markOutside(d, separator, spread(ends, 3)), <u32>(kept >> 48));
      }
    }
    const boundaries = separators | breaks;
    if (listsEnds) {
      listFields(out, separators | rowEnds, at);
      listRows(out, separators | rowEnds, rowEnds, rows);
      out += <usize>popcnt(separators | rowEnds) * 4;
    }

    // Adding a row's first bit carries through its first field, so a line of spaces is found as a blank one is.
    const rowStarts = (breaks << 1) | wasBreak;
    const text = ~boundaries & loneIsIrregular;
    irregular |= (text + rowStarts) & rowEnds & blankIsIrregular;
    wasBreak = (breaks >> 63) | <u64>(text + rowStarts < text);
    if (dialect.fieldsPerRow > 0) irregular |= miscountedRows(separators, rowEnds);
    if (checksOptions) irregular |= againstOptions<Output>(at, rowStarts, (separators << 1) | wasBoundary);
    wasBoundary = boundaries >> 63;

    const last = irregular !== 0 || at + 64 > limit || (listsEnds && batch.rows + rows >= batch.maxRows);
    if (last) {
      const regular = bitsBelowFirst(irregular) & bitsBefore(at, limit);
      rowEnds &= regular;
      kept &= regular;
      lineEnds &= regular;
      irregular &= bitsBefore(at, limit);
      stop = at + <usize>popcnt(regular);
    }
    at += 64;
    if (makesCells) out += <usize>popcnt(kept);
    rows += <u32>popcnt(rowEnds);
    lines += <u32>popcnt(lineEnds);
    // Whether a block holds a row end is too random for a branch.
    lastRowEnd = select<usize>(at - <usize>clz(rowEnds), lastRowEnd, rowEnds !== 0);
    if (last) break;
  }
  // The lines that were counted include those of the next row, up to where the scan stopped.
  for (at = lastRowEnd; at < stop && lines > rows; at++) {
    if (byteAt(at) === CR || (byteAt(at) === LF && byteAt(at - 1) !== CR)) lines--;
  }
  if (rows > 0) commit<Output>(lastRowEnd, out, rows, lines);
  return irregular !== 0;
}

function markOutside(bytes: v128, separator: v128, ends: v128): v128 {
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
