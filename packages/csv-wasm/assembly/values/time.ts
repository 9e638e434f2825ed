// What may follow a date:
//
//   13:45   13:45:07   13:45:07.250   134507   1:45 PM     then   Z   UTC   +02   +02:00   -0330   +00:53:28
import { DAY } from "./calendar";
import {
  cursor,
  digitsNext,
  hasMore,
  isDigitNext,
  skip,
  skipLetter,
  skipSpaces,
  skipWord,
  take,
  takeSign,
} from "./date-text";
import { COMMA, POINT } from "./text";

const COLON: u32 = 0x3a;
const LETTER_Z: u32 = 0x7a;

export namespace clock {
  /** What the last time had beyond its milliseconds. */
  export let nanoseconds = 0;
}

/** The milliseconds from the start of the day in UTC. */
export function takeTime(): i32 {
  const isShort = digitsNext() === 1;
  const hours = take(2 - <i32>isShort, 24);
  const hasColons = skip(COLON);
  let time = (hours * 60 + take(2, 59)) * 60000;
  if (hasColons ? skip(COLON) : isDigitNext()) {
    time += take(2, 59) * 1000;
    if (skip(POINT) || skip(COMMA)) time += takeFraction();
  }
  if (<i64>time > DAY) cursor.isBad = true;
  if (!hasMore() || skipLetter(LETTER_Z)) return time;
  skipSpaces();
  const isAfternoon = skipWord("pm") || skipWord("p.m.");
  if (isAfternoon || skipWord("am") || skipWord("a.m.")) {
    if (hours > 12) cursor.isBad = true;
    time += (<i32>isAfternoon - <i32>(hours === 12)) * 12 * 3600000;
    skipSpaces();
  }
  return hasMore() ? time - takeZone() : time;
}

export function skipUtc(): bool {
  return skipWord("utc") || skipWord("gmt");
}

function takeFraction(): i32 {
  let billionths = take(1, 9) * 100000000;
  for (let unit = 10000000; isDigitNext(); unit /= 10) billionths += take(1, 9) * unit;
  clock.nanoseconds = billionths % 1000000;
  return billionths / 1000000;
}

function takeZone(): i32 {
  if (skipUtc() && !hasMore()) return 0;
  const sign = takeSign();
  if (sign === 0) cursor.isBad = true;
  const hours = take(2, 23);
  const hasColons = skip(COLON);
  const minutes = hasColons || isDigitNext() ? take(2, 59) : 0;
  const seconds = hasColons && skip(COLON) ? take(2, 59) : 0;
  // Go writes the zone's name after its offset.
  if (skipSpaces() && !skipUtc()) cursor.isBad = true;
  return sign * ((hours * 60 + minutes) * 60 + seconds) * 1000;
}
