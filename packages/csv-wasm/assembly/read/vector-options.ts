// Finds the rows of a 64-byte block that an option applies to, so that only those leave the vector path.
import { NONE, TRIM_LEADING_SPACE } from "../contract";
import { bitsBelowFirst, bitsEqual, byteAt, SPACE, splat, TAB } from "../vectors";
import { dialect, has } from "./state";

/** Separators in earlier blocks of the row that is still open. */
let openSeparators: u64 = 0;

export function hasByteOptions(): bool {
  return dialect.commentLength > 0 || dialect.escapeMark !== NONE || has(TRIM_LEADING_SPACE);
}

export function resetFieldCount(): void {
  openSeparators = 0;
}

/**
 * A mask whose lowest bit lies in the first such row, or 0. The type argument gives each scan a copy of its own,
 * which is then inlined: a call would cost the scan its registers.
 */
export function againstOptions<_Output>(at: usize, rowStarts: u64, fieldStarts: u64): u64 {
  let found: u64 = 0;
  if (dialect.escapeMark !== NONE) found |= bitsAt(at, dialect.escapeMark);
  if (dialect.otherEnd !== NONE) found |= bitsAt(at, dialect.otherEnd);
  if (dialect.commentLength > 0) found |= rowStarts & bitsAt(at, byteAt(dialect.comment));
  if (has(TRIM_LEADING_SPACE)) found |= (rowStarts | fieldStarts) & (bitsAt(at, SPACE) | bitsAt(at, TAB));
  return found;
}

function bitsAt(at: usize, byte: u32): u64 {
  return bitsEqual(v128.load(at), v128.load(at, 16), v128.load(at, 32), v128.load(at, 48), splat(byte));
}

/** The row ends from the first row with a wrong field count on. */
export function miscountedRows(separators: u64, rowEnds: u64): u64 {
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
