import { NO_FIELDS } from "../contract";
import { entry } from "../index-cells";
import { byteAt, copyShort } from "../vectors";

/** Writes indexed cells as lazyrow bytes, and returns their length. */
export function writeLazyRows(
  cells: usize,
  starts: usize,
  rows: usize,
  rowCount: usize,
  output: usize,
): usize {
  let out = output;
  for (let row: usize = 0; row < rowCount; row++) {
    const first = entry(rows, row);
    let start = entry(starts, first);
    const count: usize = byteAt(cells + start) === NO_FIELDS ? 0 : entry(rows, row + 1) - first;
    const head = out;
    out += 8 + count * 4;
    for (let field: usize = 0; field < count; field++) {
      const next = entry(starts, first + field + 1);
      const length = next - 1 - start;
      store<u32>(head + field * 4, length, 8);
      copyShort(out, cells + start, length);
      out += length;
      start = next;
    }
    store<u32>(head, out - head - 4);
    store<u32>(head, count, 4);
  }
  return out - output;
}
