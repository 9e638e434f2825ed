import { decodeSingleBytes } from "#platform";
import { NO_FIELDS } from "../../assembly/contract.js";
import { decodeUtf8 } from "../utf8.js";

/**
 * Parsed rows that own their bytes, and make no string until asked. Fields are numbered through the
 * whole table, and the numbers passed in are not checked.
 */
export class Table {
  readonly rowCount: number;
  private text: string | undefined = undefined;
  private wideFields: Set<number> | undefined = undefined;

  /** Tables come from `Batch.toTable`. */
  constructor(
    /** The rows in the form that `Writer.writeCells` takes. */
    readonly cells: Uint8Array,
    private readonly starts: Int32Array,
    private readonly rows: Int32Array,
    private readonly wide: Int32Array,
  ) {
    this.rowCount = rows.length - 1;
  }

  /** The number of a row's first field. */
  firstField(row: number): number {
    return this.rows[row] as number;
  }

  /** How many fields a row has. */
  fieldCount(row: number): number {
    const first = this.firstField(row);
    const count = this.firstField(row + 1) - first;
    return count === 1 && this.cells[this.start(first)] === NO_FIELDS ? 0 : count;
  }

  /** Where a field starts in `cells`. */
  start(field: number): number {
    return this.starts[field] as number;
  }

  /** A field as a string. */
  field(field: number): string {
    const start = this.start(field);
    const end = this.start(field + 1) - 1;
    if (this.wide.length > 0) {
      this.wideFields ??= new Set(this.wide);
      if (this.wideFields.has(field)) return decodeUtf8(this.cells.subarray(start, end));
    }
    this.text ??= decodeSingleBytes(this.cells, 0, this.cells.length);
    return this.text.slice(start, end);
  }

  /** Whether a field equals `text`. For ASCII text no string is made. */
  fieldEquals(field: number, text: string): boolean {
    const { cells } = this;
    const start = this.start(field);
    const length = this.start(field + 1) - 1 - start;
    if (length < text.length) return false;
    for (let index = 0; index < text.length; index++) {
      const unit = text.charCodeAt(index);
      const byte = cells[start + index] as number;
      if (unit >= 0x80) return byte >= 0x80 && this.field(field) === text;
      if (byte !== unit) return false;
    }
    return length === text.length;
  }
}
