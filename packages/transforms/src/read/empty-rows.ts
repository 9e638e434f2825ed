import { type Batch, BatchBuffer } from "@procflow/csv-wasm";
import { FIELD_END, ROW_END } from "@procflow/csv-wasm/internal";

/** Drops the rows in which every field is empty. */
export class EmptyRowFilter {
  private readonly buffer = new BatchBuffer();

  /** The other rows of a batch, if there are any. They are valid as long as the batch is. */
  take(batch: Batch): Batch | undefined {
    const { cells, rowCount } = batch;
    const kept: number[] = [];
    let copy: Uint8Array | undefined;
    let length = 0;
    for (let row = 0, start = 0; row < rowCount; row++) {
      let at = start;
      while (cells[at] === FIELD_END) at++;
      const end = cells.indexOf(ROW_END, at) + 1;
      if (end === at + 1) copy ??= cells.slice();
      else {
        copy?.copyWithin(length, start, end);
        length += end - start;
        kept.push(row);
      }
      start = end;
    }
    if (!copy) return batch;
    if (kept.length === 0) return undefined;
    return this.buffer.load(copy.subarray(0, length), kept.length, (row) =>
      batch.placeOf(kept[row] as number),
    );
  }

  close(): void {
    this.buffer.close();
  }
}
