import { ROWS } from "../contract";
import { report } from "../report";
import { TOO_LARGE } from "../values/contract";
import { numberTraits } from "../values/number";
import { isEmpty, readValue, textStart } from "../values/reading";
import { byteAt, copyShort } from "../vectors";
import { compareBytes } from "./compare";
import { endOf, fieldOf, heldRows, noteMisfit, reportMisfits, rowStart, startOf } from "./rows";

// `marks` has a byte for each held row: 1 while it meets every condition so far, else 0.

/** Unmarks the rows whose field, compared with a text, has an outcome that is not `accepted`. */
export function matchText(marks: usize, column: usize, accepted: u32, text: usize, length: usize): void {
  for (let row: usize = 0; row < heldRows; row++) {
    const field = fieldOf(row, column);
    const at = textStart(startOf(field), endOf(field));
    const order = compareBytes(at, endOf(field) - at, text, length);
    store<u8>(marks + row, byteAt(marks + row) & (accepted >> (<u32>(order >= 0) + <u32>(order > 0))));
  }
}

/** The same with a number. A field that is none fails, and is a misfit unless it is empty. */
export function matchNumbers(marks: usize, column: usize, accepted: u32, number: f64, reading: usize): void {
  for (let row: usize = 0; row < heldRows; row++) {
    if (byteAt(marks + row) === 0) continue;
    const field = fieldOf(row, column);
    const end = endOf(field);
    const at = textStart(startOf(field), end);
    const isBlank = isEmpty(at, end, reading);
    let value = isBlank ? NaN : readValue(startOf(field), at, end, reading);
    if ((numberTraits() & TOO_LARGE) !== 0) value = NaN;
    const outcome = <u32>(value < number) | ((<u32>(value === number)) << 1) | ((<u32>(value > number)) << 2);
    store<u8>(marks + row, <u32>((outcome & accepted) !== 0));
    if (outcome === 0 && !isBlank) noteMisfit(row, column);
  }
  reportMisfits();
}

/** Copies the rows whose mark is `wanted`, reports their count as ROWS, and returns their length. */
export function pickRows(marks: usize, wanted: u32, list: usize, output: usize): usize {
  // A list first, so that no branch depends on a mark.
  let count: usize = 0;
  for (let row: usize = 0; row < heldRows; row++) {
    store<u32>(list + count * 4, row);
    count += <usize>(byteAt(marks + row) === wanted);
  }
  let out = output;
  for (let index: usize = 0; index < count; index++) {
    const row = <usize>load<u32>(list + index * 4);
    const length = rowStart(row + 1) - rowStart(row);
    copyShort(out, rowStart(row), length);
    out += length;
  }
  report(ROWS, count);
  return out - output;
}
