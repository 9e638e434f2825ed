// Finds the rows of a 64-byte block that an option applies to, so that only those leave the vector path.
import { NONE, TRIM_LEADING_SPACE } from "../contract";
import { bitsBelowFirst, bitsEqual, byteAt, SPACE, splat, TAB, toBits } from "../vectors";
import { dialect, has } from "./state";

/** Separators in earlier blocks of the row that is still open. */
let openSeparators: u64 = 0;

export function hasVectorOptions(): bool {
  return (
    dialect.fieldsPerRow > 0 ||
    dialect.commentLength > 0 ||
    dialect.escapeMark !== NONE ||
    has(TRIM_LEADING_SPACE)
  );
}

export function resetFieldCount(): void {
  openSeparators = 0;
}

/** A mask whose lowest bit lies in the first such row, or 0. `startsField` is 1 if the block starts one. */
export function againstOptions(at: usize, inside: u64, rowStarts: u64, rowEnds: u64, startsField: u64): u64 {
  const separators = bitsAt(at, dialect.separator) & ~inside;
  let found: u64 = 0;
  if (dialect.escapeMark !== NONE) found |= bitsAt(at, dialect.escapeMark);
  if (dialect.otherEnd !== NONE) found |= bitsAt(at, dialect.otherEnd);
  if (dialect.commentLength > 0) found |= rowStarts & bitsAt(at, byteAt(dialect.comment));
  if (has(TRIM_LEADING_SPACE)) {
    found |= (rowStarts | (separators << 1) | startsField) & (bitsAt(at, SPACE) | bitsAt(at, TAB));
  }
  if (dialect.fieldsPerRow > 0) found |= miscountedRows(separators, rowEnds);
  return found;
}

/** A mask like that of `againstOptions`, for rows that may hold nothing but spaces and control characters. */
export function spaceRows(a: v128, b: v128, c: v128, d: v128, space: v128, rowStarts: u64, breaks: u64): u64 {
  const low = toBits(i8x16.le_u(a, space), i8x16.le_u(b, space), i8x16.le_u(c, space), i8x16.le_u(d, space));
  const spaces = low & ~breaks;
  // Adding a row's first bit carries through its leading spaces, to the byte after them or out of the block.
  const carried = spaces + (rowStarts & spaces);
  return (carried & breaks) | ((<u64>(carried < spaces)) << 63);
}

function bitsAt(at: usize, byte: u32): u64 {
  return bitsEqual(v128.load(at), v128.load(at, 16), v128.load(at, 32), v128.load(at, 48), splat(byte));
}

/** The row ends from the first row with a wrong field count on. */
function miscountedRows(separators: u64, rowEnds: u64): u64 {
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
