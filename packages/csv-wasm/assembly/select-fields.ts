import { MISSING_COLUMN } from "./cells/contract";
import { FIELD_END, NO_FIELDS, ROW_END, TAG_MISSING } from "./contract";
import { entry } from "./index-cells";
import { byteAt, copyShort } from "./vectors";

/**
 * Writes new cells with the `count` fields listed in `columns`, for `rowCount` entries of the index
 * list `rows`. A field that a row lacks is empty. Returns the length.
 */
export function selectFields(
  cells: usize,
  starts: usize,
  rows: usize,
  rowCount: usize,
  columns: usize,
  count: usize,
  output: usize,
): usize {
  let out = output;
  for (let row: usize = 0; row < rowCount; row++) {
    const first = entry(rows, row);
    const fields: usize =
      byteAt(cells + entry(starts, first)) === NO_FIELDS ? 0 : entry(rows, row + 1) - first;
    for (let index: usize = 0; index < count; index++) {
      const column = entry(columns, index);
      if (column < fields) {
        const start = entry(starts, first + column);
        const length = entry(starts, first + column + 1) - 1 - start;
        copyShort(out, cells + start, length);
        out += length;
      } else if (column === <usize>MISSING_COLUMN) store<u8>(out++, TAG_MISSING);
      store<u8>(out++, FIELD_END);
    }
    store<u8>(out - 1, ROW_END);
  }
  return out - output;
}
