import { type Batch, BatchBuffer, type ParseError } from "@procflow/csv-wasm";
import type { Format } from "../formats/text-formats.js";
import { indexOfName } from "../objects/names.js";
import type { FaultDetails } from "./context.js";

/** The faults of a parser that lie in one field. */
const FIELD_FAULTS = [
  "unclosed-quote",
  "stray-quote",
  "bare-quote",
  "field-count",
  "invalid-utf8",
  "invalid-encoding",
];

/** The column of a fault by its field, or the other way round, and the fields of a row that a later step refused. */
export function locateFault(
  { code, row, field, column }: ParseError,
  format: Format,
  keys: readonly string[],
  recent: RecentRows,
): FaultDetails {
  const inField = code === "invalid-value" || (format !== "json" && FIELD_FAULTS.includes(code));
  return {
    column: column ?? (inField ? keys[field - 1] : undefined),
    field: (column !== undefined && indexOfName(keys, column) + 1) || undefined,
    values: code === "invalid-value" || code === "schema" ? recent.fieldsOf(row) : undefined,
  };
}

/** Finds the fields of a row that a later step refuses, for its error. It copies nothing until then. */
export class RecentRows {
  /** How many more rows to keep copies of, for a step that holds its first rows back. */
  keepsFirst = 0;
  private readonly first: SavedBatch[] = [];
  private batch: Batch | undefined = undefined;
  private saved: SavedBatch | undefined = undefined;

  /** Turns to the batch that is in use now, or to none. */
  see(batch: Batch | undefined): void {
    this.batch = batch;
    this.saved = undefined;
    if (!batch || this.keepsFirst <= 0) return;
    this.first.push(new SavedBatch(batch));
    this.keepsFirst -= batch.rowCount;
  }

  /** A function that gives the fields of the row with this number, if that is still at hand. */
  fieldsOf(row: number): (() => string[]) | undefined {
    if (this.batch) this.saved ??= new SavedBatch(this.batch);
    let fields = this.saved?.fieldsOf(row);
    for (const saved of this.first) fields ??= saved.fieldsOf(row);
    return fields;
  }
}

class SavedBatch {
  private readonly cells: Uint8Array;
  /** The index of each row, by its number. */
  private readonly indexes = new Map<number, number>();
  private rows: string[][] | undefined = undefined;

  constructor(batch: Batch) {
    this.cells = batch.cells.slice();
    for (let index = 0; index < batch.rowCount; index++) this.indexes.set(batch.placeOf(index).row, index);
  }

  fieldsOf(row: number): (() => string[]) | undefined {
    const index = this.indexes.get(row);
    return index === undefined ? undefined : () => this.decode()[index] as string[];
  }

  private decode(): string[][] {
    if (this.rows) return this.rows;
    const buffer = new BatchBuffer();
    try {
      this.rows = buffer.load(this.cells, this.indexes.size, () => ({ row: 1, line: 1 })).toRows();
      return this.rows;
    } finally {
      buffer.close();
    }
  }
}
