import type { Cells } from "../cells/rows.js";
import { Machine } from "../machine.js";
import { PendingRows } from "./pending-rows.js";

const FULL_BYTES = 65536;

/** Turns rows of JavaScript values into tagged cells. */
export class CellBuilder {
  private readonly machine = Machine.acquire();
  private pending: PendingRows | undefined;
  private rowsTaken: number;

  /** Errors count rows from `rowsBefore` on. */
  constructor(rowsBefore = 0) {
    this.pending = new PendingRows(this.machine, rowsBefore);
    this.rowsTaken = rowsBefore;
  }

  /** How many rows have been added since the last `take`. */
  get rowCount(): number {
    return this.open().rowCount - this.rowsTaken;
  }

  /** Whether enough rows wait to make a batch. More may be added all the same. */
  get isFull(): boolean {
    const { size, failure } = this.open();
    return size >= FULL_BYTES || failure !== undefined;
  }

  /** Adds a row. For a value that no cell can hold, it throws a `WriteError` and adds nothing. */
  addRow(values: readonly unknown[]): void {
    this.open().addValues(values);
  }

  /**
   * The rows added since the last call, as a view that is valid until the next row is added. Throws a `WriteError`
   * if a string holds half of a surrogate pair.
   */
  take(): Cells {
    const { rowCount } = this;
    const pending = this.open();
    const length = pending.take();
    if (pending.failure) throw pending.failure;
    this.rowsTaken += rowCount;
    return { cells: this.machine.bytes.subarray(pending.cells.at, pending.cells.at + length), rowCount };
  }

  /** Frees the WebAssembly instance for another stream. */
  close(): void {
    if (this.pending) this.machine.release();
    this.pending = undefined;
  }

  private open(): PendingRows {
    if (!this.pending) throw new TypeError("This CellBuilder is closed.");
    return this.pending;
  }
}
