import { encodeUtf16 } from "#platform";
import { FOUND, LAST_FIELD, NO_LENGTH, OK, PRODUCED, ROW_END, ROWS } from "../../assembly/contract.js";
import { WriteError } from "../errors.js";
import { type Machine, Region } from "../machine.js";

/** Strings cross to the kernel in pieces of about this many characters, which stay in the cache. */
const TEXT_WINDOW = 8192;

/**
 * Gathers rows as cells. The fields of string rows are joined and cross to the kernel together, which is
 * much faster than encoding each by itself.
 */
export class PendingRows {
  readonly cells = new Region();
  /** All rows so far, taken or not. */
  rowCount = 0;
  /** Set at text that UTF-8 cannot hold. That row and all after it are dropped. */
  failure: WriteError | undefined = undefined;
  private length = 0;
  private readonly lengths = new Region();
  private readonly utf16 = new Region();
  private text = "";
  private textFields = 0;
  private textRows = 0;

  constructor(private readonly machine: Machine) {}

  /** About how many bytes wait. */
  get size(): number {
    return this.length + this.text.length + this.textFields;
  }

  addStrings(fields: readonly unknown[], toText: (value: unknown, index: number) => string): void {
    const { machine } = this;
    const count = fields.length || 1;
    const first = (machine.reserve(this.lengths, (this.textFields + count) * 4, true) >> 2) + this.textFields;
    const { words } = machine;
    let { text } = this;
    let length = NO_LENGTH;
    for (let index = 0; index < fields.length; index++) {
      const value = fields[index];
      const field = typeof value === "string" ? value : toText(value, index);
      text += field;
      length = field.length;
      words[first + index] = length;
    }
    words[first + count - 1] = length | LAST_FIELD;
    this.text = text;
    this.textFields += count;
    this.textRows++;
    this.rowCount++;
    if (text.length + this.textFields >= TEXT_WINDOW) this.encodeText();
  }

  addCells(cells: Uint8Array, rowCount: number): void {
    if (cells.length > 0 && cells[cells.length - 1] !== ROW_END)
      throw new TypeError("writeCells takes whole rows.");
    this.encodeText();
    if (this.failure) return;
    const start = this.machine.reserve(this.cells, this.length + cells.length, true);
    this.machine.bytes.set(cells, start + this.length);
    this.length += cells.length;
    this.rowCount += rowCount;
  }

  /** Returns the length of the cells that wait, which the next row will overwrite. */
  take(): number {
    this.encodeText();
    const { length } = this;
    this.length = 0;
    return length;
  }

  private encodeText(): void {
    const { machine, text, textFields, textRows } = this;
    if (textRows === 0) return;
    this.text = "";
    this.textFields = 0;
    this.textRows = 0;
    if (this.failure) return;
    const cells = machine.reserve(this.cells, this.length + text.length * 3 + textFields * 2, true);
    const utf16 = machine.reserve(this.utf16, text.length * 2);
    encodeUtf16(text, machine.bytes, utf16);
    const status = machine.kernels.narrowFields(utf16, this.lengths.at, textFields, cells + this.length);
    this.length += machine.report(PRODUCED);
    if (status === OK) return;
    this.failure = new WriteError({
      code: "invalid-text",
      problem: "UTF-8 cannot hold the half of a surrogate pair",
      advice: "Cut strings between characters, or mend them with toWellFormed().",
      row: this.rowCount - textRows + machine.report(ROWS) + 1,
      field: machine.report(FOUND) + 1,
    });
  }
}
