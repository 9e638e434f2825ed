// Calendar dates, with or without a time (see ./time). These have one meaning:
//
//   2024-02   2024-02-29   20240229   +012024-02-29   2024/2/29   2024年2月29日
//   29 Feb 2024   29-Feb-24   Thu, 29th February 2024   Feb 29, 2024   2024-Feb-29
//
// These need an order, DAY_FIRST, MONTH_FIRST or YEAR_FIRST:
//
//   29.02.2024   2/29/24   24-02-29
import { byteAt, SPACE, splat } from "../vectors";
import { DAY, daysInMonth, daysSince1970 } from "./calendar";
import { DAY_FIRST, HAS_TIME, MONTH_FIRST, NO_DAY, YEAR_FIRST } from "./contract";
import {
  cursor,
  digitsNext,
  hasMore,
  isLetterNext,
  matchedLength,
  skip,
  skipLetter,
  skipSpaces,
  skipWord,
  take,
  takeShort,
  takeSign,
} from "./date-text";
import { COMMA, digitAt, MINUS, peekByte, trimmedEnd, trimmedStart, ZERO } from "./text";
import { clock, skipUtc, takeTime } from "./time";

const SLASH: u32 = 0x2f;
const LETTER_T: u32 = 0x74;
/** The range of a Date. */
const MAX_TIME: i64 = 100000000 * DAY;
// Each name takes ten characters.
const MONTHS =
  "january___february__march_____april_____may_______june______july______august____september_october___november__december__";
const WEEKDAYS = "monday____tuesday___wednesday_thursday__friday____saturday__sunday____";

let year = 0;
let month = 0;
let day = 0;
let traits = 0;

/** Milliseconds since 1970, in UTC where the text has no zone. NaN if it is not a date that exists. */
export function readDate(start: usize, stop: usize, order: i32): f64 {
  traits = 0;
  clock.nanoseconds = 0;
  if (stop - start >= 10 && readPaddedDay(start, order)) {
    if (stop - start === 10) return isRealDay() ? <f64>daysSince1970(year, month, day) * <f64>DAY : NaN;
    cursor.at = start + 10;
    cursor.end = trimmedEnd(start, stop);
    cursor.isBad = false;
  } else {
    cursor.at = trimmedStart(start, stop);
    cursor.end = trimmedEnd(cursor.at, stop);
    cursor.isBad = false;
    takeDay(order);
  }
  if (cursor.isBad || !isRealDay()) return NaN;
  let time = <i64>daysSince1970(year, month, day) * DAY;
  if (hasMore()) {
    if (!skipLetter(LETTER_T)) {
      skip(COMMA);
      if (!skipSpaces()) return NaN;
    }
    if (!isLetterNext() || !skipUtc()) {
      time += takeTime();
      traits = HAS_TIME;
    }
  }
  return cursor.isBad || hasMore() || abs(time) > MAX_TIME ? NaN : <f64>time;
}

/** HAS_TIME or NO_DAY, if the date that was read last has that trait. */
export function dateTraits(): i32 {
  return traits;
}

/** What the date that was read last has beyond its milliseconds. */
export function dateNanoseconds(): i32 {
  return clock.nanoseconds;
}

function isRealDay(): bool {
  return <u32>(month - 1) < 12 && day > 0 && (day <= 28 || day <= daysInMonth(year, month));
}

/** Most dates start with ten bytes such as 2024-02-29 or 29.02.2024, which one comparison recognises. */
function readPaddedDay(at: usize, order: i32): bool {
  const others = i8x16.bitmask(i8x16.gt_u(i8x16.sub(v128.load(at), splat(ZERO)), splat(9))) & 0x3ff;
  if (others === 0b0010010000) {
    year = pairAt(at) * 100 + pairAt(at + 2);
    month = pairAt(at + 5);
    day = pairAt(at + 8);
    return isMark(byteAt(at + 4)) && byteAt(at + 4) === byteAt(at + 7);
  }
  if (others !== 0b0000100100 || (order !== DAY_FIRST && order !== MONTH_FIRST)) return false;
  day = pairAt(at + select<usize>(0, 3, order === DAY_FIRST));
  month = pairAt(at + select<usize>(3, 0, order === DAY_FIRST));
  year = pairAt(at + 6) * 100 + pairAt(at + 8);
  return isMark(byteAt(at + 2)) && byteAt(at + 2) === byteAt(at + 5);
}

function pairAt(at: usize): i32 {
  return digitAt(at) * 10 + digitAt(at + 1);
}

/** A dash, a point or a slash. */
function isMark(byte: u32): bool {
  return byte - MINUS <= SLASH - MINUS;
}

function takeDay(order: i32): void {
  if (isLetterNext() && takeName(WEEKDAYS) > 0) skipGap();
  const digits = digitsNext();
  if (isLetterNext()) {
    month = takeName(MONTHS);
    skipGap();
    day = takeShort(31);
    skipOrdinal();
    if (!skipGap()) cursor.isBad = true;
    year = take(4, 9999);
  } else if (digits === 0 || digits > 2) takeYearFirst();
  else takeShortFirst(order);
}

function takeYearFirst(): void {
  const sign = takeSign();
  year = sign === 0 ? take(4, 9999) : sign * take(6, 999999);
  const mark = peekByte(cursor.at, cursor.end);
  if (isMark(mark)) {
    const start = ++cursor.at;
    month = isLetterNext() ? takeName(MONTHS) : takeShort(12);
    day = 1;
    if (mark === MINUS && !hasMore() && cursor.at === start + 2) traits = NO_DAY;
    else day = skip(mark) ? takeShort(31) : 0;
  } else if (skipWord("\u00e5\u00b9\u00b4")) {
    // The UTF-8 of 年, 月 and 日.
    month = takeShort(12);
    day = skipWord("\u00e6\u009c\u0088") ? takeShort(31) : 0;
    if (!skipWord("\u00e6\u0097\u00a5")) cursor.isBad = true;
  } else {
    month = take(2, 12);
    day = take(2, 31);
  }
}

function takeShortFirst(order: i32): void {
  const isPadded = digitsNext() === 2;
  const first = takeShort(99);
  const mark = peekByte(cursor.at, cursor.end);
  if (isLetterNext()) skipOrdinal();
  skipGap();
  const isNamed = isLetterNext();
  const second = isNamed ? takeName(MONTHS) : takeShort(31);
  if (!isNamed && (order === 0 || !isMark(mark) || peekByte(cursor.at, cursor.end) !== mark))
    cursor.isBad = true;
  skipGap();
  if (order === YEAR_FIRST && !(isNamed && digitsNext() === 4)) {
    if (!isPadded) cursor.isBad = true;
    year = fullYear(first);
    month = second;
    day = takeShort(31);
    return;
  }
  const isDayFirst = isNamed || order === DAY_FIRST;
  day = isDayFirst ? first : second;
  month = isDayFirst ? second : first;
  year = digitsNext() === 2 ? fullYear(take(2, 99)) : take(4, 9999);
}

/** As POSIX has it: from 1969 to 2068. */
function fullYear(short: i32): i32 {
  return short + (short < 69 ? 2000 : 1900);
}

/** The number, from 1, of the name whose first three letters or more come next. Without one, 0. */
function takeName(names: string): i32 {
  const initial = <i32>(peekByte(cursor.at, cursor.end) | 0x20);
  for (let first = 0; first < names.length; first += 10) {
    if (names.charCodeAt(first) !== initial) continue;
    const length = matchedLength(names, first);
    if (length < 3) continue;
    cursor.at += length;
    return first / 10 + 1;
  }
  return 0;
}

function skipOrdinal(): bool {
  return skipWord("st") || skipWord("nd") || skipWord("rd") || skipWord("th");
}

/** Skips what stands between two parts of a date, such as "-", ", " or ". ". */
function skipGap(): bool {
  const start = cursor.at;
  if (isMark(peekByte(start, cursor.end))) cursor.at++;
  skip(COMMA);
  while (skip(SPACE)) {}
  return cursor.at > start;
}
