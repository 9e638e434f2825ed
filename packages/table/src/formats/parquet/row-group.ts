import type { Rows } from "@procflow/csv-wasm/cells";
import { ROW_END } from "@procflow/csv-wasm/internal";
import { type ByteBuffer, copyWords } from "../columns/byte-buffer.js";
import { damaged, expect } from "./faults.js";
import type { Page } from "./pages.js";

const BATCH_BYTES = 2 ** 17;

/** One column of a row group, as pages with an entry for each row. */
interface ColumnPages {
  next(): Pick<Page, "cells" | "ids"> | undefined;
}

/** How far a column of a row group has been read. */
export class Cursor {
  view!: DataView;
  bounds!: Int32Array;
  ids: Int32Array = new Int32Array(0);
  at = 0;
  longest = 0;
  private pages: ColumnPages | undefined = undefined;

  constructor(
    private readonly name: string,
    private readonly open: () => ColumnPages,
  ) {}

  /** Moves on to the next page, and checks that there is one only while rows are left. */
  turnPage(row: number, rowsLeft: number): void {
    try {
      this.pages ??= this.open();
      const page = this.pages.next();
      expect(page ? page.ids.length <= rowsLeft : rowsLeft === 0, "a value for each row");
      if (!page) return;
      this.view = page.cells.view;
      this.bounds = page.cells.bounds;
      this.longest = page.cells.longest;
      this.ids = page.ids;
      this.at = 0;
    } catch (cause) {
      throw damaged(cause, this.name, row);
    }
  }
}

/**
 * Turns the columns of a row group into batches of rows. `before` rows of the file precede it. The columns are
 * asked for before each batch, as some may be given up on the way.
 */
export function* rowsOfGroup(
  columns: () => readonly Cursor[],
  rowCount: number,
  before: number,
  output: ByteBuffer,
): Generator<Rows> {
  for (let done = 0; ; ) {
    const cursors = columns();
    const first = before + done + 1;
    let ready = rowCount - done;
    let longestRow = 0;
    for (const cursor of cursors) {
      if (cursor.at === cursor.ids.length) cursor.turnPage(first, rowCount - done);
      ready = Math.min(ready, cursor.ids.length - cursor.at);
      longestRow += cursor.longest;
    }
    if (done === rowCount) return;
    output.reserve(BATCH_BYTES + longestRow);
    const count = gather(cursors, ready, output);
    for (const cursor of new Set(cursors)) cursor.at += count;
    done += count;
    yield {
      cells: output.take(),
      rowCount: count,
      placeOf: (index) => ({ row: first + index, line: first + index }),
    };
  }
}

/** Copies up to `most` rows, until the batch is full, and returns how many. */
function gather(cursors: readonly Cursor[], most: number, output: ByteBuffer): number {
  const { view, bytes } = output;
  let end = 0;
  let row = 0;
  for (; row < most && end < BATCH_BYTES; row++) {
    for (let column = 0; column < cursors.length; column++) {
      const cursor = cursors[column] as Cursor;
      const id = cursor.ids[cursor.at + row] as number;
      end = copyWords(cursor.view, cursor.bounds[id] as number, cursor.bounds[id + 1] as number, view, end);
    }
    // A row of no columns is one empty cell.
    if (cursors.length === 0) end++;
    bytes[end - 1] = ROW_END;
  }
  output.length = end;
  return row;
}
