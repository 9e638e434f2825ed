import { FIELD_END, FIRST_TAG, NO_FIELDS, ROW_END } from "../../assembly/contract.js";
import { decodeUtf8, encodeUtf8 } from "../utf8.js";

/** Whole rows, in the form that `Writer.writeCells` takes. As a result it is a view, valid until the next. */
export interface Cells {
  readonly cells: Uint8Array;
  readonly rowCount: number;
}

/** Cells that know where they were read, as a `Batch` does. */
export interface Rows extends Cells {
  placeOf(index: number): { row: number; line: number };
}

/** A row has a value past the last column, where it would be lost or taken for another. */
export class WideRowError extends Error {
  constructor(readonly place: { row: number; line: number }) {
    super(`Row ${place.row} has more values than there are columns.`);
  }
}

/** A view of `count` rows, from the one at index `first`. */
export function sliceCells({ cells }: Cells, first: number, count: number): Cells {
  const skip = (from: number, rows: number) => {
    let at = from;
    for (let row = 0; row < rows; row++) at = cells.indexOf(ROW_END, at) + 1;
    return at;
  };
  const start = skip(0, first);
  return { cells: cells.subarray(start, skip(start, count)), rowCount: count };
}

/** A few rows as strings without their tags, each cut off after `mostFields`. */
export function toStrings(cells: Uint8Array, mostFields = Infinity): string[][] {
  const rows: string[][] = [];
  let row: string[] = [];
  for (let start = 0, at = 0; at < cells.length; at++) {
    if ((cells[at] as number) < FIELD_END) continue;
    if (cells[start] !== NO_FIELDS) row.push(textOfCell(cells.subarray(start, at)));
    if (row.length === mostFields) at = cells.indexOf(ROW_END, at);
    start = at + 1;
    if (cells[at] !== ROW_END) continue;
    rows.push(row);
    row = [];
  }
  return rows;
}

/** The text of one cell, which may have a tag or stand for a row without fields. */
export function textOfCell(cell: Uint8Array): string {
  return decodeUtf8((cell[0] as number) >= FIRST_TAG ? cell.subarray(1) : cell);
}

/** Rows of one text or more as cells. Half a surrogate pair becomes U+FFFD. */
export function cellsOfTexts(rows: readonly (readonly string[])[]): Cells {
  const fields = rows.map((row) => row.map(encodeUtf8));
  const cells = new Uint8Array(fields.flat().reduce((sum, { length }) => sum + length + 1, 0));
  let at = 0;
  for (const row of fields) {
    for (const field of row) {
      cells.set(field, at);
      at += field.length;
      cells[at++] = FIELD_END;
    }
    cells[at - 1] = ROW_END;
  }
  return { cells, rowCount: rows.length };
}
