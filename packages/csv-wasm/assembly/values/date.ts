// ISO 8601 calendar dates, with or without a time:
//
//   2024-02   2024-02-29   20240229   +012024-02-29
//   … T or space, then 13:45   13:45:07   13:45:07.250   134507,   then Z   +02   +02:00   -0330
import { SPACE } from "../vectors";
import { COMMA, MINUS, PLUS, POINT, peekByte, trimmedEnd, trimmedStart, ZERO } from "./text";

const COLON: u32 = 0x3a;
const LETTER_T: u32 = 0x74;
const LETTER_Z: u32 = 0x7a;
const DAY: i64 = 86400000;
/** The range of a Date. */
const MAX_TIME: i64 = 100000000 * DAY;

let at: usize = 0;
let end: usize = 0;
let isBad = false;

/** Milliseconds since 1970, in UTC where the text has no zone. NaN if it is not a date that exists. */
export function readDate(start: usize, stop: usize): f64 {
  at = trimmedStart(start, stop);
  end = trimmedEnd(at, stop);
  isBad = false;
  const sign = takeSign();
  const year = sign === 0 ? take(4, 9999) : sign * take(6, 999999);
  const hasDashes = skip(MINUS);
  const month = take(2, 12);
  let day = 1;
  if (!hasDashes || at < end) {
    if (hasDashes && !skip(MINUS)) return NaN;
    day = take(2, daysInMonth(year, month));
  }
  let time = <i64>daysSince1970(year, month, day) * DAY;
  if (at < end) {
    if (!skip(SPACE) && !skipLetter(LETTER_T)) return NaN;
    time += takeTime();
    if (at < end) time -= takeZone();
  }
  return isBad || at < end || month === 0 || day === 0 || abs(time) > MAX_TIME ? NaN : <f64>time;
}

function takeTime(): i32 {
  const hours = take(2, 24);
  const hasColons = skip(COLON);
  let time = (hours * 60 + take(2, 59)) * 60000;
  if (hasColons ? skip(COLON) : isDigitNext()) {
    time += take(2, 59) * 1000;
    if (skip(POINT) || skip(COMMA)) {
      time += take(1, 9) * 100;
      for (let unit = 10; isDigitNext(); unit /= 10) time += take(1, 9) * unit;
    }
  }
  if (<i64>time > DAY) isBad = true;
  return time;
}

function takeZone(): i32 {
  if (skipLetter(LETTER_Z)) return 0;
  skip(SPACE);
  const sign = takeSign();
  if (sign === 0) isBad = true;
  const hours = take(2, 23);
  const minutes = skip(COLON) || at < end ? take(2, 59) : 0;
  return sign * (hours * 60 + minutes) * 60000;
}

/** A number of exactly `count` digits. */
function take(count: i32, most: i32): i32 {
  let value = 0;
  for (let left = count; left > 0; left--) {
    if (!isDigitNext()) isBad = true;
    value = value * 10 + <i32>(peekByte(at++, end) & 15);
  }
  if (value > most) isBad = true;
  return value;
}

function takeSign(): i32 {
  return skip(MINUS) ? -1 : <i32>skip(PLUS);
}

function isDigitNext(): bool {
  return peekByte(at, end) - ZERO < 10;
}

function skip(byte: u32): bool {
  if (peekByte(at, end) !== byte) return false;
  at++;
  return true;
}

function skipLetter(lowerCase: u32): bool {
  return skip(lowerCase) || skip(lowerCase - 0x20);
}

function daysInMonth(year: i32, month: i32): i32 {
  if (month !== 2) return 30 + ((month + (month >> 3)) & 1);
  return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 29 : 28;
}

/** Counts in years that start in March, so that a leap day comes last, and from a year before any date. */
function daysSince1970(year: i32, month: i32, day: i32): i32 {
  const years = year + 1000000 - <i32>(month < 3);
  const dayOfYear = (153 * ((month + 9) % 12) + 2) / 5 + day - 1;
  return years * 365 + years / 4 - years / 100 + years / 400 + dayOfYear - 365961968;
}
