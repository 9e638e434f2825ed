import { CONSUMED, FIELD_END, ROW_END, ROWS } from "../contract";
import { entry } from "../index-cells";
import { report } from "../report";
import { copyShort } from "../vectors";
import { TAIL_LENGTH, TAIL_NEXT, TAIL_START } from "./contract";
import { fieldOf, heldRows, lengthOf, rowStart, startOf, widthOf } from "./rows";

/**
 * Writes a tail of `count` columns for each held row, and adds it to the chain of the row's number in `ids`.
 * A chain is two u32s in `chains`: its first tail and its last, or zeros. Returns the length.
 */
export function chainTails(columns: usize, count: usize, ids: usize, chains: usize, output: usize): usize {
  let out = output;
  for (let row: usize = 0; row < heldRows; row++) {
    const tail = out;
    out += TAIL_START;
    for (let index: usize = 0; index < count; index++) {
      const field = fieldOf(row, entry(columns, index));
      store<u8>(out++, FIELD_END);
      copyShort(out, startOf(field), lengthOf(field));
      out += lengthOf(field);
    }
    store<u32>(tail, 0, TAIL_NEXT);
    store<u32>(tail, out - tail - TAIL_START, TAIL_LENGTH);
    const chain = chains + entry(ids, row) * 8;
    store<u32>(entry(chain, 0) === 0 ? chain : entry(chain, 1) + TAIL_NEXT, tail);
    store<u32>(chain, tail, 4);
  }
  return out - output;
}

/**
 * Writes each held row from `first` on, as `width` fields, once for each tail in the chain that `tails` lists for it.
 * It pauses after `enough` bytes, with its progress in `tails` and the row to go on from as CONSUMED.
 * It lists the held row of each result in `sources`, reports their count as ROWS, and returns their length.
 */
export function pairRows(
  tails: usize,
  first: usize,
  width: usize,
  sources: usize,
  output: usize,
  enough: usize,
): usize {
  let out = output;
  let row = first;
  let written: u32 = 0;
  while (row < heldRows && out - output < enough) {
    const tail = entry(tails, row);
    if (tail === 0) {
      row++;
      continue;
    }
    const fields = min(widthOf(row), width);
    const last = fieldOf(row, fields - 1);
    const length = fields === 1 ? lengthOf(last) : startOf(last) + lengthOf(last) - rowStart(row);
    copyShort(out, rowStart(row), length);
    out += length;
    for (let field = fields; field < width; field++) store<u8>(out++, FIELD_END);
    copyShort(out, tail + TAIL_START, load<u32>(tail, TAIL_LENGTH));
    out += load<u32>(tail, TAIL_LENGTH);
    store<u8>(out++, ROW_END);
    store<u32>(tails + row * 4, load<u32>(tail, TAIL_NEXT));
    store<u32>(sources + written++ * 4, row);
  }
  report(CONSUMED, row);
  report(ROWS, written);
  return out - output;
}
