import { FIELD_END, FIELDS, ROW_END, ROWS, WIDE_FIELDS } from "./contract";
import { report } from "./report";
import { bitsBefore, bitsBelowFirst, bitsEqual, cellEnds, splat, tagsIn, toBits } from "./vectors";

/**
 * Indexes the whole rows in [cells, end) into three lists of u32s.
 *
 *   starts   the offset of each field, and last the total length: field f ends at starts[f + 1] - 1
 *   rows     the number of each row's first field, and last the total of fields
 *   wide     the number of each field that is not all ASCII. A tag counts as such, unless `skipsTags` is set.
 */
export function indexCells(
  cells: usize,
  end: usize,
  starts: usize,
  rows: usize,
  wide: usize,
  skipsTags: bool,
): void {
  const rowEnd = splat(ROW_END);
  const fieldEnd = splat(FIELD_END);
  let fields: u32 = 0;
  let nextRow = rows + 4;
  let nextWide = wide;
  let lastWide: u32 = 0xffffffff;
  store<u32>(starts, 0);
  store<u32>(rows, 0);

  for (let at = cells; at < end; at += 64) {
    const a = v128.load(at);
    const b = v128.load(at, 16);
    const c = v128.load(at, 32);
    const d = v128.load(at, 48);
    const inRange = bitsBefore(at, end);
    // In ASCII text, the only bytes with their top bit set are the ends.
    let ends = toBits(a, b, c, d) & inRange;
    if (i8x16.bitmask(i8x16.lt_s(i8x16.min_s(i8x16.min_s(a, b), i8x16.min_s(c, d)), fieldEnd)) !== 0) {
      let nonAscii = ends & ~toBits(cellEnds(a), cellEnds(b), cellEnds(c), cellEnds(d));
      ends &= ~nonAscii;
      if (skipsTags) nonAscii &= ~toBits(tagsIn(a), tagsIn(b), tagsIn(c), tagsIn(d));
      while (nonAscii !== 0) {
        const before = bitsBelowFirst(nonAscii);
        const field = fields + <u32>popcnt(ends & before);
        store<u32>(nextWide, field);
        if (field !== lastWide) nextWide += 4;
        lastWide = field;
        nonAscii &= ~bitsBelowFirst(ends & ~before);
      }
    }

    // Writing too many entries is cheaper than a loop whose length the processor cannot foresee.
    const base = <u32>(at - cells) + 1;
    let slot = starts + <usize>fields * 4;
    let bits = writeFive(slot, ends, base);
    while (bits !== 0) {
      slot += 20;
      bits = writeFive(slot, bits, base);
    }

    let rowEnds = bitsEqual(a, b, c, d, rowEnd) & inRange;
    do {
      store<u32>(nextRow, fields + <u32>popcnt(ends & bitsBelowFirst(rowEnds)) + 1);
      nextRow += <usize>(rowEnds !== 0) * 4;
      rowEnds &= rowEnds - 1;
    } while (rowEnds !== 0);

    fields += <u32>popcnt(ends);
  }
  report(FIELDS, fields);
  report(ROWS, ((nextRow - rows) >> 2) - 1);
  report(WIDE_FIELDS, (nextWide - wide) >> 2);
}

/** How many cells end in [cells, end). */
export function countCells(cells: usize, end: usize): u32 {
  let count: u64 = 0;
  for (let at = cells; at < end; at += 64) {
    const ends = toBits(
      cellEnds(v128.load(at)),
      cellEnds(v128.load(at, 16)),
      cellEnds(v128.load(at, 32)),
      cellEnds(v128.load(at, 48)),
    );
    count += popcnt(ends & bitsBefore(at, end));
  }
  return <u32>count;
}

/** Writes the positions of the five lowest bits after `slot`, and returns the other bits. */
export function writeFive(slot: usize, all: u64, base: u32): u64 {
  let bits = all;
  store<u32>(slot, base + <u32>ctz(bits), 4);
  bits &= bits - 1;
  store<u32>(slot, base + <u32>ctz(bits), 8);
  bits &= bits - 1;
  store<u32>(slot, base + <u32>ctz(bits), 12);
  bits &= bits - 1;
  store<u32>(slot, base + <u32>ctz(bits), 16);
  bits &= bits - 1;
  store<u32>(slot, base + <u32>ctz(bits), 20);
  return bits & (bits - 1);
}

/** Entry `index` of one of the lists. */
export function entry(list: usize, index: usize): usize {
  return <usize>load<u32>(list + index * 4);
}
