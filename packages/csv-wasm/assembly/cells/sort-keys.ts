// The sort key of one cell: bytes whose order is that of the values. No key starts with another.
import { AS_DATE, AS_TEXT } from "../values/contract";
import { dateNanoseconds } from "../values/date";
import { lastDigits, lastExponent, nearestNumber } from "../values/number";
import { decimalOf, isBare, isEmpty, numberText, readValue, textStart, typeOf } from "../values/reading";
import { digitAt, ZERO } from "../values/text";
import { byteAt, splat } from "../vectors";
import { turned } from "./compare";
import { NATURAL, REVERSE } from "./contract";
import { endOf, fieldOf, noteMisfit, startOf } from "./rows";

/** From here on, one double stands for several integers. */
export const FIRST_INEXACT: f64 = 9007199254740992;
// Above the key of every number, in either direction.
const MISFIT_KEY: u64 = 0xfffe000000000000;
const EMPTY_KEY: u64 = 0xffff000000000000;
/** A count of digits from here on takes five bytes more. */
const LONG_COUNT: usize = 250;

/** Writes the key of a held field, and returns the end. That takes at most twice the field's length and 16 bytes. */
export function putKey(out: usize, row: usize, column: usize, flags: u32, reading: usize): usize {
  const field = fieldOf(row, column);
  const end = endOf(field);
  const at = textStart(startOf(field), end);
  const isReversed = (flags & REVERSE) !== 0;
  const isBlank = isEmpty(at, end, reading);
  if (typeOf(reading) === AS_TEXT) {
    if ((flags & NATURAL) === 0 || isBlank) return putTextKey(out, at, isBlank ? 0 : end - at, isReversed);
    return putNaturalKey(out, at, end, isReversed);
  }
  if (isBlank) return putWord(out, EMPTY_KEY);
  let value = isBare(reading) && at === startOf(field) ? nearestNumber(at, end, decimalOf(reading)) : NaN;
  if (!(abs(value) < FIRST_INEXACT)) value = readValue(startOf(field), at, end, reading);
  if (Number.isNaN(value)) {
    noteMisfit(row, column);
    return putWord(out, MISFIT_KEY);
  }
  if (typeOf(reading) === AS_DATE) return putDateKey(out, <i64>value, isReversed);
  // The bits of a double, changed so that they are in its order as an unsigned integer.
  const signed = isReversed ? -value : value;
  const bits = value === 0 ? 0 : reinterpret<i64>(signed);
  const next = putWord(out, bits ^ ((bits >> 63) | i64.MIN_VALUE));
  return abs(value) < FIRST_INEXACT ? next : putDigitsKey(next, signed < 0);
}

/** Orders numbers that share a double: by the size of the one that was read last, and then by its digits. */
export function putDigitsKey(start: usize, isReversed: bool): usize {
  let size = <i64>lastExponent();
  for (let rest = lastDigits(); rest > 0; rest /= 10) size++;
  const first = putWord(start, (<u64>size) << 32) - 4;
  let out = first;
  let end = first;
  for (let at = numberText.at; at < numberText.end && (byteAt(at) | 0x20) !== 0x65; at++) {
    if (digitAt(at) > 9 || (out === first && byteAt(at) === ZERO)) continue;
    store<u8>(out++, byteAt(at));
    if (byteAt(at) !== ZERO) end = out;
  }
  store<u8>(end++, 0);
  if (isReversed) for (let at = start; at < end; at++) store<u8>(at, ~byteAt(at));
  return end;
}

function putWord(out: usize, word: u64): usize {
  store<u64>(out, turned(word));
  return out + 8;
}

/** The milliseconds, and a bit that says whether nanoseconds follow. */
function putDateKey(out: usize, time: i64, isReversed: bool): usize {
  const flip = isReversed ? ~(<u64>0) : 0;
  const nanoseconds = <u64>dateNanoseconds();
  const next = putWord(out, ((((<u64>time) << 1) | <u64>(nanoseconds !== 0)) ^ flip) + ((<u64>1) << 63));
  return nanoseconds === 0 ? next : putWord(next, (nanoseconds ^ flip) << 40) - 5;
}

/**
 * Each byte plus 1 and then a 0, so that a text comes before any that continues it. In reverse, each of those
 * is taken from FE. An empty field is FF, and so last both ways.
 */
function putTextKey(out: usize, at: usize, length: usize, isReversed: bool): usize {
  for (let done: usize = 0; done < length; done += 16) {
    const bytes = v128.load(at + done);
    v128.store(out + done, isReversed ? i8x16.sub(splat(0xfd), bytes) : i8x16.add(bytes, splat(1)));
  }
  store<u8>(out + length, length === 0 ? 0xff : isReversed ? 0xfe : 0);
  return out + length + 1;
}

/** As a text key, but each run of digits is a "0", then their count, and then the digits without leading zeros. */
function putNaturalKey(start: usize, first: usize, end: usize, isReversed: bool): usize {
  let out = start;
  for (let at = first; at < end; ) {
    if (digitAt(at) > 9) {
      store<u8>(out++, byteAt(at++) + 1);
      continue;
    }
    while (byteAt(at) === ZERO) at++;
    let count: usize = 0;
    while (digitAt(at + count) < 10) count++;
    store<u8>(out++, ZERO + 1);
    store<u8>(out++, min(count, LONG_COUNT));
    if (count >= LONG_COUNT)
      for (let shift = 28; shift >= 0; shift -= 7) store<u8>(out++, (count >> shift) & 0x7f);
    for (; count > 0; count--) store<u8>(out++, byteAt(at++));
  }
  store<u8>(out++, 0);
  if (isReversed) for (let at = start; at < out; at++) store<u8>(at, 0xfe - byteAt(at));
  return out;
}
