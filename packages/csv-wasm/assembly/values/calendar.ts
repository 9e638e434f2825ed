import { MINUS, PLUS, POINT, ZERO } from "./text";

export const DAY: i64 = 86400000;
/** The days from 1 March of the year -1,000,000 to the start of 1970. */
const DAYS_BEFORE_1970 = 365961968;

export function daysInMonth(year: i32, month: i32): i32 {
  if (month !== 2) return 30 + ((month + (month >> 3)) & 1);
  return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 29 : 28;
}

/** Counts in years that start in March, so that a leap day comes last, and from a year before any date. */
export function daysSince1970(year: i32, month: i32, day: i32): i32 {
  const years = <u32>(year + 1000000 - <i32>(month < 3));
  const dayOfYear = (153 * (<u32>(month + 9) % 12) + 2) / 5 + day - 1;
  return years * 365 + years / 4 - years / 100 + years / 400 + dayOfYear - DAYS_BEFORE_1970;
}

/** Writes milliseconds since 1970 as `toISOString` does, and returns the end. */
export function putDate(start: usize, time: i64): usize {
  const since = <u64>(time + <i64>DAYS_BEFORE_1970 * DAY);
  const days = <u32>(since / <u64>DAY);
  const ofDay = <u32>(since - <u64>days * <u64>DAY);
  // An era is 400 years, after which the calendar repeats.
  const ofEra = days % 146097;
  const years = (ofEra - ofEra / 1460 + ofEra / 36524 - ofEra / 146096) / 365;
  const ofYear = ofEra - (years * 365 + years / 4 - years / 100);
  const fromMarch = (ofYear * 5 + 2) / 153;
  const year = <i32>((days / 146097) * 400 + years + <u32>(fromMarch >= 10)) - 1000000;

  let out = start;
  const size = <u32>abs(year);
  if (<u32>year > 9999) {
    store<u8>(out, year < 0 ? MINUS : PLUS);
    putPair(out + 1, size / 10000, 0);
    out += 3;
  }
  putPair(out, (size / 100) % 100, 0);
  putPair(out + 2, size % 100, MINUS);
  putPair(out + 5, ((fromMarch + 2) % 12) + 1, MINUS);
  putPair(out + 8, ofYear - (fromMarch * 153 + 2) / 5 + 1, 0x54); // T
  putPair(out + 11, ofDay / 3600000, 0x3a); // :
  putPair(out + 14, (ofDay / 60000) % 60, 0x3a);
  putPair(out + 17, (ofDay / 1000) % 60, POINT);
  putPair(out + 20, (ofDay / 10) % 100, ZERO + (ofDay % 10));
  store<u8>(out, 0x5a, 23); // Z
  return out + 24;
}

/** Two digits, and the byte after them. */
function putPair(out: usize, value: u32, next: u32): void {
  store<u32>(out, 0x3030 | (value / 10) | ((value % 10) << 8) | (next << 16));
}
