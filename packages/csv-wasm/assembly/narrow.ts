import {
  FIELD_END,
  FOUND,
  HALF_PAIR,
  INVALID_UTF16,
  LAST_FIELD,
  NO_FIELDS,
  NO_LENGTH,
  OK,
  PRODUCED,
  ROW_END,
  ROWS,
  TAG_NUMBER,
  TAGGED_FIELD,
} from "./contract";
import { report } from "./report";
import { ALL_DECIMALS, NUMBER_FIELD } from "./values/contract";
import { putDecimal } from "./values/put-decimal";
import { putDouble } from "./values/put-double";
import { copyShort, firstMarked } from "./vectors";

/**
 * Makes cells of fields that lie back to back as UTF-16, or as ASCII. `lengths` lists their sizes in code
 * units, with LAST_FIELD set on the last of each row. A NUMBER_FIELD has no text, and takes the next of the
 * doubles at `numbers`. A TAGGED_FIELD that is no number takes its tag from there too. At half a surrogate pair,
 * it stops after the rows before, unless `keepsHalves` has it written as a HALF_PAIR.
 */
export function narrowFields(
  text: usize,
  lengths: usize,
  count: usize,
  cells: usize,
  isAscii: bool,
  numbers: usize,
  keepsHalves: bool,
): i32 {
  let at = text;
  let number = numbers;
  let out = cells;
  for (let slot = lengths; slot < lengths + count * 4; slot += 4) {
    const entry = load<i32>(slot);
    const length = entry & ~(LAST_FIELD | TAGGED_FIELD);
    if (entry < 0) {
      if (length >= NUMBER_FIELD) store<u8>(out++, TAG_NUMBER);
      else {
        store<u8>(out++, <i32>load<f64>(number));
        number += 8;
      }
    }
    if (length >= NUMBER_FIELD) {
      if (length === NO_LENGTH) store<u8>(out++, NO_FIELDS);
      else {
        const decimals = length - NUMBER_FIELD;
        const value = load<f64>(number);
        out = decimals === ALL_DECIMALS ? putDouble(out, value) : putDecimal(out, value, decimals);
        number += 8;
      }
    } else if (isAscii) {
      copyShort(out, at, length);
      at += length;
      out += length;
    } else {
      const end = at + <usize>length * 2;
      out = narrowField(at, end, out, keepsHalves);
      if (out === 0) return stopAt(cells, lengths, slot);
      at = end;
    }
    store<u8>(out++, select<i32>(ROW_END, FIELD_END, (entry & LAST_FIELD) !== 0));
  }
  report(PRODUCED, out - cells);
  return OK;
}

/** Returns the end of the UTF-8, or 0 for half a surrogate pair. */
function narrowField(start: usize, end: usize, output: usize, keepsHalves: bool): usize {
  const ceiling = i16x8.splat(0x80);
  let at = start;
  let out = output;
  do {
    const bytes = i8x16.narrow_i16x8_u(
      i16x8.min_u(v128.load(at), ceiling),
      i16x8.min_u(v128.load(at, 16), ceiling),
    );
    const ascii = firstMarked(bytes);
    const left = (end - at) >> 1;
    v128.store(out, bytes);
    if (ascii >= left) return out + left;
    at += ascii * 2;
    out += ascii;
    for (; at < end && load<u16>(at) >= 0x80; at += 2) {
      let point = <u32>load<u16>(at);
      if (point >> 11 === 0x1b) {
        if (point >= 0xdc00 || at + 2 >= end || <u32>load<u16>(at, 2) >> 10 !== 0x37) {
          if (!keepsHalves) return 0;
          out = putHalfPair(out, point);
          continue;
        }
        at += 2;
        point = ((point - 0xd7c0) << 10) | (<u32>load<u16>(at) & 0x3ff);
      }
      out = putCodePoint(out, point);
    }
  } while (at < end);
  return out;
}

function putHalfPair(start: usize, unit: u32): usize {
  let out = start;
  store<u8>(out++, HALF_PAIR);
  for (let shift = 12; shift >= 0; shift -= 4) {
    const digit = (unit >> shift) & 15;
    store<u8>(out++, digit + (digit < 10 ? 0x30 : 0x57));
  }
  return out;
}

function putCodePoint(start: usize, point: u32): usize {
  const tails: u32 = point < 0x800 ? 1 : point < 0x10000 ? 2 : 3;
  let out = start;
  store<u8>(out++, (0xff80 >> tails) | (point >> (6 * tails)));
  for (let shift = 6 * <i32>tails - 6; shift >= 0; shift -= 6)
    store<u8>(out++, 0x80 | ((point >> shift) & 0x3f));
  return out;
}

/** Reports the whole rows before the field at `slot`, and that field's index in its row. */
function stopAt(cells: usize, lengths: usize, slot: usize): i32 {
  let rows = 0;
  let field = 0;
  let out = cells;
  for (let before = lengths; before < slot; before += 4) {
    field++;
    if ((load<i32>(before) & LAST_FIELD) === 0) continue;
    while (load<u8>(out++) !== ROW_END) {}
    rows++;
    field = 0;
  }
  report(PRODUCED, out - cells);
  report(ROWS, rows);
  report(FOUND, field);
  return INVALID_UTF16;
}
