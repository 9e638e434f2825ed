// Tries every reading on the cells of a column, so that the binding can choose one.
import { TAG_BIGINT, TAG_DATE } from "../contract";
import { amountUnit, PLAIN, writePlainAmount } from "../values/amount";
import { DAY_FIRST, INTEGER, LOSSY, MONTH_FIRST, YEAR_FIRST } from "../values/contract";
import { readDate } from "../values/date";
import { lastExponent, nearestNumber, numberTraits } from "../values/number";
import { textStart } from "../values/reading";
import { COMMA, digitAt, MINUS, PLUS, POINT, trimmedStart, ZERO } from "../values/text";
import { isNull } from "../values/words";
import { byteAt, firstMarked, SPACE, splat } from "../vectors";
import {
  FITS_COMMA,
  FITS_DATE,
  FITS_DAY_FIRST,
  FITS_MONTH_FIRST,
  FITS_PLAIN,
  FITS_POINT,
  FITS_YEAR_FIRST,
  HAS_OFFSET,
  HAS_TWO_VALUES,
  IS_AMOUNT,
  IS_BLANK,
  IS_ISO,
  IS_NULL_WORD,
  IS_TAGGED,
  MAY_BE_CODE,
  TIME_AFTER_SPACE,
  TIME_AFTER_T,
  WORD_SHIFT,
} from "./contract";
import { endOf, fieldOf, heldRows, startOf } from "./rows";

/** No number or date that people write is longer. */
const LONGEST = 400;

/**
 * Writes an i32 for each held row: the bits of the readings that its field fits. Above them is a hash of the field's
 * unit or null word. `nulls` lists the texts that mean null, and `nullWords` those that look as if they did.
 */
export function surveyColumn(column: usize, nulls: usize, nullWords: usize, output: usize): void {
  for (let row: usize = 0; row < heldRows; row++) {
    const field = fieldOf(row, column);
    store<i32>(output + row * 4, fitsOf(startOf(field), endOf(field), nulls, nullWords));
  }
}

function fitsOf(start: usize, end: usize, nulls: usize, nullWords: usize): i32 {
  const at = textStart(start, end);
  if (at === end || (nulls !== 0 && isNull(at, end, nulls))) return IS_BLANK;
  if (at !== start) {
    if (byteAt(start) <= <u32>TAG_BIGINT) return IS_TAGGED | FITS_PLAIN | FITS_POINT | FITS_COMMA;
    return byteAt(start) === TAG_DATE ? IS_TAGGED | FITS_DATE | IS_ISO : 0;
  }
  if (end - at > <usize>LONGEST) return 0;
  // This runs before the engine has optimised it, so it tries no reading that a glance rules out.
  if (!hasDigit(at, end)) {
    if (end - at > 8 || !isNull(at, end, nullWords)) return 0;
    return IS_NULL_WORD | hashOf(load<u64>(at) << (64 - <u64>(end - at) * 8));
  }
  const startsWithLetter = (byteAt(at) | 0x20) - 0x61 < 26;
  const hasDashes = end - at > 7 && byteAt(at + 4) === MINUS && byteAt(at + 7) === MINUS;
  const number = startsWithLetter || hasDashes ? 0 : numberFits(at, end);
  if (number !== 0) return number;
  // The shortest date that starts with a name is Jan 1 2031.
  const date = startsWithLetter && end - at < 10 ? 0 : dateFits(at, end);
  return date !== 0 ? date : amountFits(at, end);
}

function hasDigit(start: usize, end: usize): bool {
  for (let at = start; at < end; at += 16) {
    const first = firstMarked(i8x16.le_u(i8x16.sub(v128.load(at), splat(ZERO)), splat(9)));
    if (first < 16) return at + first < end;
  }
  return false;
}

function numberFits(at: usize, end: usize): i32 {
  const isPlain = !Number.isNaN(nearestNumber(at, end, 0));
  if (isPlain && (numberTraits() & INTEGER) !== 0) return FITS_PLAIN | FITS_POINT | FITS_COMMA;
  // A point can only group digits if three follow it.
  const decimals = -lastExponent();
  if (
    isPlain &&
    decimals > 0 &&
    decimals !== 3 &&
    decimals < <i32>(end - at) &&
    byteAt(end - decimals - 1) === POINT
  )
    return FITS_PLAIN | FITS_POINT;
  const withPoint = nearestNumber(at, end, POINT);
  let traits = Number.isNaN(withPoint) ? 0 : numberTraits();
  const withComma = nearestNumber(at, end, COMMA);
  if (!Number.isNaN(withComma)) traits |= numberTraits();
  if (isPlain) return FITS_PLAIN | markFits(withPoint, withComma);
  return (
    markFits(withPoint, withComma) |
    select<i32>(MAY_BE_CODE, 0, (traits & (LOSSY | INTEGER)) === (LOSSY | INTEGER))
  );
}

function amountFits(at: usize, end: usize): i32 {
  const withPoint = amountWith(at, end, POINT);
  const unit = amountUnit();
  const fits = markFits(withPoint, amountWith(at, end, COMMA));
  return fits === 0 ? 0 : IS_AMOUNT | fits | hashOf(Number.isNaN(withPoint) ? amountUnit() : unit);
}

function amountWith(at: usize, end: usize, decimal: u32): f64 {
  const plainEnd = writePlainAmount(at, end, decimal);
  return plainEnd === 0 ? NaN : nearestNumber(PLAIN, plainEnd, 0);
}

function markFits(withPoint: f64, withComma: f64): i32 {
  if (Number.isNaN(withPoint)) return Number.isNaN(withComma) ? 0 : FITS_COMMA;
  if (Number.isNaN(withComma)) return FITS_POINT;
  return FITS_POINT | FITS_COMMA | select<i32>(HAS_TWO_VALUES, 0, withPoint !== withComma);
}

function dateFits(at: usize, end: usize): i32 {
  if (!Number.isNaN(readDate(at, end, 0))) {
    const isPadded =
      byteAt(at + 4) === MINUS && digitAt(at + 6) < 10 && (end - at === 7 || digitAt(at + 9) < 10);
    return digitAt(at + 2) < 10 && isPadded ? FITS_DATE | IS_ISO | timeTraits(at + 10, end) : FITS_DATE;
  }
  if (digitAt(trimmedStart(at, end)) > 9) return 0;
  const dayFirst = readDate(at, end, DAY_FIRST);
  const monthFirst = readDate(at, end, MONTH_FIRST);
  let fits = Number.isNaN(readDate(at, end, YEAR_FIRST)) ? 0 : FITS_YEAR_FIRST;
  if (!Number.isNaN(dayFirst)) fits |= FITS_DAY_FIRST;
  if (!Number.isNaN(monthFirst)) fits |= FITS_MONTH_FIRST;
  if (dayFirst < monthFirst || dayFirst > monthFirst) fits |= HAS_TWO_VALUES;
  // A version such as 1.2.30 reads as a date too.
  const isDotted = byteAt(at + 1) === POINT || byteAt(at + 2) === POINT;
  const hasShortYear = byteAt(end - 3) === POINT || byteAt(end - 2) === POINT;
  return fits !== 0 && isDotted && hasShortYear && end - at < 8 ? fits | MAY_BE_CODE : fits;
}

/** What follows the day of an ISO date. A time that does not have the order of its text counts as an offset. */
function timeTraits(start: usize, end: usize): i32 {
  if (start >= end) return 0;
  let traits = byteAt(start) === SPACE ? TIME_AFTER_SPACE : TIME_AFTER_T;
  if (digitAt(start + 2) > 9) traits |= HAS_OFFSET;
  for (let at = start; at < end; at++)
    if (byteAt(at) === PLUS || byteAt(at) === MINUS || (byteAt(at) | 0x20) === 0x6d) traits |= HAS_OFFSET; // m, as in PM
  return traits;
}

function hashOf(word: u64): i32 {
  return (<i32>((word * 0x9e3779b97f4a7c15) >> (33 + WORD_SHIFT))) << WORD_SHIFT;
}
