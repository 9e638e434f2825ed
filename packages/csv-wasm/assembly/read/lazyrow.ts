import {
  BAD_LENGTHS,
  BATCH_FULL,
  CUT_OFF,
  FIELD_COUNT,
  FIELD_END,
  INVALID_UTF8,
  NO_FIELDS,
  OK,
  RAGGED,
  ROW_END,
  ROW_TOO_LONG,
  SURPLUS_FIELD,
  TOO_MANY_FIELDS,
} from "../contract";
import { byteAt, copyShort } from "../vectors";
import { isBatchFull, keepRow, reportBatch, startBatch } from "./batch";
import { cursor, dialect, has, reportPlace } from "./state";
import { validTextEnd } from "./utf8";

/** Turns the whole lazyrow rows of [input, end) into cells. Called like `readDelimited`. */
export function readLazyRows(input: usize, end: usize, cells: usize, final: bool): i32 {
  startBatch(input, cells);
  let status = OK;
  while (status === OK && end - cursor.rowStart >= 4) {
    const start = cursor.rowStart + 4;
    const length = <usize>load<u32>(cursor.rowStart);
    // Judged before the row's bytes arrive, so that a wild length makes nobody wait or allocate.
    if (isBatchFull()) status = BATCH_FULL;
    else if (length > dialect.maxRowBytes) status = fault(ROW_TOO_LONG, 1, length);
    else if (length < 4) status = fault(BAD_LENGTHS, 1, 0);
    else if (end - start < length) break;
    else {
      status = readRow(start, start + length);
      cursor.rowStart = start + length;
      cursor.rows++;
      cursor.line++;
    }
  }
  if (status === OK && final && cursor.rowStart < end) status = fault(CUT_OFF, 1, end - cursor.rowStart);
  reportBatch(input, cells);
  return status;
}

function readRow(start: usize, end: usize): i32 {
  const count = <usize>load<u32>(start);
  const lengths = start + 4;
  if (count > (end - lengths) >> 2) return fault(BAD_LENGTHS, 1, 0);
  const text = lengths + count * 4;

  let at = text;
  let out = cursor.rowOut;
  for (let slot = lengths; slot < text; slot += 4) {
    const length = <usize>load<u32>(slot);
    if (length > end - at) return fault(BAD_LENGTHS, <i32>((slot - start) >> 2), 0);
    copyShort(out, at, length);
    at += length;
    out += length;
    store<u8>(out++, FIELD_END);
  }
  if (at !== end) return fault(BAD_LENGTHS, max(<i32>count, 1), 0);

  if (mayBeNonAscii(text, end)) {
    const status = checkText(lengths, text);
    if (status !== OK) return status;
  }
  if (<i32>count > dialect.maxFields) return fault(TOO_MANY_FIELDS, dialect.maxFields + 1, 0);
  const wanted = dialect.fieldsPerRow;
  if (wanted > 0 && <i32>count !== wanted) {
    if (!has(RAGGED)) return fault(FIELD_COUNT, min(<i32>count, wanted) + 1, count);
    for (let field = wanted; field < <i32>count; field++, out--) {
      if (load<u32>(lengths + field * 4) > 0) return fault(SURPLUS_FIELD, field + 1, 0);
    }
  }
  if (count === 0) {
    store<u8>(out, NO_FIELDS);
    out += 2;
  }
  store<u8>(out - 1, ROW_END);
  keepRow(out, <i32>count);
  return OK;
}

function mayBeNonAscii(from: usize, end: usize): bool {
  if (end - from < 16) return (i8x16.bitmask(v128.load(from)) & ((1 << (<i32>(end - from))) - 1)) !== 0;
  let all = v128.load(end - 16);
  for (let at = from; at + 16 < end; at += 16) all = v128.or(all, v128.load(at));
  return i8x16.bitmask(all) !== 0;
}

/** Each field must be valid by itself: a character may not straddle two. */
function checkText(lengths: usize, text: usize): i32 {
  let at = text;
  for (let slot = lengths; slot < text; slot += 4) {
    const end = at + <usize>load<u32>(slot);
    const valid = mayBeNonAscii(at, end) ? validTextEnd(at, end, false) : end;
    if (valid < end) return fault(INVALID_UTF8, <i32>((slot - lengths) >> 2) + 1, byteAt(valid));
    at = end;
  }
  return OK;
}

/** The format has no lines, so each row counts as one. */
function fault(code: i32, field: i32, found: u64): i32 {
  reportPlace(cursor.rows + 1, field, found);
  return code;
}
