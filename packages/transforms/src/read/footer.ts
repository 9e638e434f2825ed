import { type Batch, BatchBuffer, type ParseError } from "@procflow/csv-wasm";
import { Queue } from "@procflow/iter/engine";

type Place = ReturnType<Batch["placeOf"]>;
type HeldRow = { cells: Uint8Array; place: Place } | { fault: ParseError };

/** Holds the newest rows back, so that the last ones are never given. A bad row counts, and is no fault there. */
export class Footer {
  private readonly held = new Queue<HeldRow>();
  private readonly buffer = new BatchBuffer();

  /** `onFault` gets each bad row that proves to lie above the footer, in its turn. */
  constructor(
    private readonly rows: number,
    private readonly onFault: (fault: ParseError) => void,
  ) {}

  holdFault(fault: ParseError): void {
    this.held.push({ fault });
  }

  /** Takes a batch, and gives the rows that have enough others below them. */
  *take(batch: Batch): Generator<Batch> {
    const passing = Math.max(0, batch.rowCount - this.rows);
    yield* this.release(batch.rowCount - passing);
    const kept = batch.slice(passing);
    const table = kept.toTable();
    const start = (row: number) => table.start(table.firstField(row));
    for (let row = 0; row < table.rowCount; row++)
      this.held.push({ cells: table.cells.subarray(start(row), start(row + 1)), place: kept.placeOf(row) });
    if (passing > 0) yield batch.slice(0, passing);
  }

  /** Gives the held rows that lie above the footer, if `coming` more are about to be held. */
  *release(coming = 0): Generator<Batch> {
    while (this.held.size + coming > this.rows) {
      const row = this.held.shift();
      if ("fault" in row) this.onFault(row.fault);
      else yield this.buffer.load(row.cells, 1, () => row.place);
    }
  }

  close(): void {
    this.buffer.close();
  }
}
