// Rewrites columns of the held rows as tagged cells, each with the text that JavaScript gives its value.
import {
  AT_FIELD,
  CONSUMED,
  FIELD_END,
  NO_FIELDS,
  PRODUCED,
  ROW_END,
  TAG_BIGINT,
  TAG_BOOLEAN,
  TAG_DATE,
  TAG_NULL,
  TAG_NUMBER,
} from "../contract";
import { entry } from "../index-cells";
import { report } from "../report";
import { putDate } from "../values/calendar";
import {
  AS_BIGINT,
  AS_BOOLEAN,
  AS_DATE,
  AS_GUESSED_BOOLEAN,
  AS_GUESSED_NUMBER,
  AS_TEXT,
  INTEGER,
  LOSSY,
  READING_BYTES,
  READING_DECIMAL,
  READING_NULLS,
  TOO_LARGE,
} from "../values/contract";
import { numberTraits, writeNumber } from "../values/number";
import { putDecimal, putShortest } from "../values/put-decimal";
import { numberText, readValue, textStart, typeOf } from "../values/reading";
import { COMMA, MINUS, POINT, ZERO } from "../values/text";
import { isNull, readBoolean, readBooleanOrLetter } from "../values/words";
import { byteAt, copyShort, splat } from "../vectors";
import { CAST_DONE, CAST_NEEDS_TEXT, CAST_REFUSED } from "./contract";
import { fieldOf, heldRows, lengthOf, rowStart, startOf, widthOf } from "./rows";

// In place of the end of a cell that was not written.
const REFUSED: usize = 0;
const NEEDS_TEXT: usize = 1;

/**
 * Casts the `count` columns that `columns` lists in rising order, each by its reading, from `firstRow` on. With
 * `keepsDigits`, a number keeps every digit of its text. It reports the row that it stopped at as CONSUMED, and
 * the end of its output as PRODUCED. It returns why it stopped:
 *
 *   CAST_DONE         the rows have ended, or the output has passed `enough`
 *   CAST_REFUSED      the column at index AT_FIELD of the list has a bad value
 *   CAST_NEEDS_TEXT   the binding must write `lastNumber()`, and call again with the next index as `firstIndex`
 */
export function castRows(
  columns: usize,
  readings: usize,
  count: usize,
  keepsDigits: bool,
  firstRow: usize,
  firstIndex: usize,
  output: usize,
  enough: usize,
): i32 {
  let out = output;
  let row = firstRow;
  for (let index = firstIndex; row < heldRows && (out < enough || index > 0); row++, index = 0) {
    const width = widthOf(row);
    const rowEnd = rowStart(row + 1) - 1;
    // The row is written up to `from`, where the field numbered `fields - 1` ends if it is short.
    let from = rowStart(row) + <usize>(byteAt(rowStart(row)) === NO_FIELDS);
    let fields = width;
    if (index > 0) {
      const column = entry(columns, index - 1);
      const field = fieldOf(row, column);
      from = column < width && from < rowEnd ? startOf(field) + lengthOf(field) : rowEnd;
      fields = max(width, column + 1);
    }
    for (; index < count; index++) {
      const column = entry(columns, index);
      const field = fieldOf(row, column);
      const start = column < width && from < rowEnd ? startOf(field) : rowEnd;
      copyShort(out, from, start - from);
      out += start - from;
      for (; fields <= column; fields++) store<u8>(out++, FIELD_END);
      from = start + lengthOf(field);
      const end = castCell(start, from, readings + index * READING_BYTES, keepsDigits, out);
      if (end <= NEEDS_TEXT) {
        report(AT_FIELD, index);
        return stop(row, out, end === REFUSED ? CAST_REFUSED : CAST_NEEDS_TEXT);
      }
      out = end;
    }
    copyShort(out, from, rowEnd - from);
    out += rowEnd - from;
    store<u8>(out++, ROW_END);
  }
  return stop(row, out, CAST_DONE);
}

function stop(row: usize, out: usize, why: i32): i32 {
  report(CONSUMED, row);
  report(PRODUCED, out);
  return why;
}

function castCell(start: usize, end: usize, reading: usize, keepsDigits: bool, out: usize): usize {
  const at = textStart(start, end);
  const isPlain = load<u32>(reading, READING_NULLS) === 0 && load<u32>(reading, READING_DECIMAL) !== COMMA;
  if (typeOf(reading) > AS_GUESSED_NUMBER || !isPlain || !isShortest(at, end))
    return castAny(start, at, end, reading, keepsDigits, out);
  store<u8>(out, TAG_NUMBER);
  v128.store(out, v128.load(at), 1);
  return out + 1 + end - at;
}

/** Whether a text is a number of up to 15 bytes and a sign that JavaScript would write just so. */
function isShortest(start: usize, end: usize): bool {
  const at = start + <usize>(byteAt(start) === MINUS);
  const length = <u32>(end - at);
  const bytes = v128.load(at);
  const all: u32 = (1 << length) - 1;
  const others = <u32>i8x16.bitmask(i8x16.gt_u(i8x16.sub(bytes, splat(ZERO)), splat(9))) & all;
  const points = <u32>i8x16.bitmask(i8x16.eq(bytes, splat(POINT))) & (all >> 1) & ~1;
  const zeros = <u32>i8x16.bitmask(i8x16.eq(bytes, splat(ZERO))) & all;
  const leadingZero = zeros & 1 & ((all & ~others) >> 1);
  const trailingZero = <u32>(others !== 0) & (zeros >> (length - 1));
  // 0.0000001 is written with an exponent, and -0 without its sign.
  const isOdd = <u32>((zeros & 0xfd) === 0xfd) | (<u32>(zeros === all) & <u32>(at !== start));
  const badMarks = (others & ~points) | (others & (others - 1));
  return (badMarks | leadingZero | trailingZero | isOdd | <u32>(length - 1 >= 15)) === 0;
}

function castAny(start: usize, at: usize, end: usize, reading: usize, keepsDigits: bool, out: usize): usize {
  const type = typeOf(reading);
  if (type === AS_TEXT) {
    copyShort(out, at, end - at);
    return out + end - at;
  }
  const isTagged = at !== start;
  if ((isTagged && at === end) || isNull(at, end, load<u32>(reading, READING_NULLS))) {
    store<u8>(out, TAG_NULL);
    return out + 1;
  }
  if (type === AS_BOOLEAN || type === AS_GUESSED_BOOLEAN) {
    const truth = type === AS_BOOLEAN ? readBooleanOrLetter(at, end) : readBoolean(at, end);
    store<u64>(out, ((truth === 1 ? <u64>0x65757274 : 0x65736c6166) << 8) | TAG_BOOLEAN);
    return truth < 0 ? REFUSED : out + 6 - truth;
  }
  const value = readValue(start, at, end, reading);
  if (Number.isNaN(value)) return REFUSED;
  if (type === AS_DATE) {
    store<u8>(out, TAG_DATE);
    return putDate(out + 1, <i64>value);
  }
  const isNumber = isTagged && byteAt(start) <= <u32>TAG_BIGINT;
  if (type === AS_BIGINT) {
    store<u8>(out, TAG_BIGINT);
    // JSON's 1.0 and 1e3 are integers.
    const isWhole = (numberTraits() & INTEGER) !== 0 || (isNumber && floor(value) === value);
    if (isWhole && abs(value) < 1e15) return putDecimal(out + 1, value, 0);
    return (numberTraits() & INTEGER) !== 0 ? putEveryDigit(out + 1) : REFUSED;
  }
  store<u8>(out, TAG_NUMBER);
  const isGuessed = type === AS_GUESSED_NUMBER;
  if (isGuessed && (numberTraits() & LOSSY) !== 0) return isNumber ? putEveryDigit(out + 1) : REFUSED;
  if (keepsDigits) return putEveryDigit(out + 1);
  if ((numberTraits() & TOO_LARGE) !== 0) return REFUSED;
  return max(putShortest(out + 1, value), NEEDS_TEXT);
}

function putEveryDigit(out: usize): usize {
  return writeNumber(numberText.at, numberText.end, numberText.decimal, out);
}
