import type { Batch } from "@procflow/csv-wasm";
import type { Cells } from "@procflow/csv-wasm/cells";

/** Where a row was read. Rows and lines count from 1. */
export interface Place {
  row: number;
  line: number;
  file?: string | undefined;
  /** True where the format has no lines, or the row was made by a step. */
  hasNoLines?: boolean | undefined;
}

/** The file that rows come from, as their places tell it. */
export type Origin = Pick<Place, "file" | "hasNoLines">;

/** Some whole rows as cells. They are a view, which is valid until the next rows are asked for. */
export interface Rows extends Cells {
  /** The parser's own batch, if no step has touched the rows. */
  readonly batch?: Batch | undefined;
  placeOf(index: number): Place;
}

/**
 * Gives places to rows that a step has made, by counting them as if they had been read below a header.
 * A step that calls it more than once passes the same `position` each time.
 */
export function* numbered(results: Iterable<Cells>, position = { next: 2 }): Generator<Rows> {
  for (const { cells, rowCount } of results) {
    const first = position.next;
    position.next += rowCount;
    yield {
      cells,
      rowCount,
      placeOf: (index) => ({ row: first + index, line: first + index, hasNoLines: true }),
    };
  }
}

/** A copy that stays valid. */
export function copyRows(rows: Rows): Rows {
  const { rowCount } = rows;
  const places = Array.from({ length: rowCount }, (_, index) => rows.placeOf(index));
  return { cells: rows.cells.slice(), rowCount, placeOf: (index) => places[index] as Place };
}
