import { encodeAscii, encodeUtf16 } from "#platform";
import {
  FIELD_END,
  FOUND,
  LAST_FIELD,
  NO_LENGTH,
  OK,
  PRODUCED,
  ROW_END,
  ROWS,
  TAG_BOOLEAN,
  TAG_MISSING,
  TAG_NULL,
  TAG_NUMBER,
  TAGGED_FIELD,
} from "../../assembly/contract.js";
import { ALL_DECIMALS, NUMBER_FIELD } from "../../assembly/values/contract.js";
import { WriteError } from "../errors.js";
import { type Machine, Region } from "../machine.js";
import { cellOf } from "./raw-cell.js";

/** Strings cross to the kernel in pieces of about this many characters, which stay in the cache. */
const TEXT_WINDOW = 8192;
/** After a piece that is not ASCII, this many are taken to be like it. */
const WIDE_PIECES = 16;
/** A tag, a sign, "0.00000" and 17 digits. */
const NUMBER_BYTES = 26;

/**
 * Gathers rows as cells. The fields of string rows are joined and cross to the kernel together, which is
 * much faster than encoding each by itself.
 */
export class PendingRows {
  readonly cells = new Region();
  /** How many fields the first row has. */
  firstWidth: number | undefined = undefined;
  /** Set at text that UTF-8 cannot hold. That row and all after it are dropped. */
  failure: WriteError | undefined = undefined;
  private length = 0;
  private readonly lengths = new Region();
  private readonly numbers = new Region();
  /** How many fields `lengths` and `numbers` can hold. */
  private room = 0;
  private readonly units = new Region();
  private widePieces = 0;
  private numberCount = 0;
  private text = "";
  private textFields = 0;
  private textRows = 0;

  constructor(
    private readonly machine: Machine,
    /** All rows of the output so far: waiting, taken, or written by another writer. */
    public rowCount: number,
    /** For JSON, which can hold half of a surrogate pair. */
    private readonly keepsHalves = false,
  ) {}

  /** About how many bytes wait. */
  get size(): number {
    return this.length + this.text.length + this.textFields + this.numberCount * 4;
  }

  addRow(
    fields: readonly unknown[],
    toText: (value: unknown, index: number) => string,
    plainNumbers: boolean,
  ): void {
    const count = fields.length || 1;
    if (this.textFields + count > this.room) this.makeRoom(this.textFields + count);
    const first = (this.lengths.at >> 2) + this.textFields;
    const { words, doubles } = this.machine;
    let { text, numberCount } = this;
    let length = NO_LENGTH;
    for (let index = 0; index < fields.length; index++) {
      const value = fields[index];
      const decimals = typeof value === "number" && plainNumbers ? decimalsOf(value) : -1;
      if (decimals < 0) {
        const field = typeof value === "string" ? value : toText(value, index);
        text += field;
        length = field.length;
      } else {
        doubles[(this.numbers.at >> 3) + numberCount++] = value as number;
        length = NUMBER_FIELD + decimals;
      }
      words[first + index] = length;
    }
    words[first + count - 1] = length | LAST_FIELD;
    this.endRow(fields.length, text, numberCount);
  }

  /** As `addRow`, but each value that is not a string gets the tag of its kind. It takes the first `size` values, as rows of `width`. */
  addValues(values: readonly unknown[], size = values.length, width = size): void {
    const count = size || 1;
    if (this.textFields + count > this.room) this.makeRoom(this.textFields + count);
    const first = (this.lengths.at >> 2) + this.textFields;
    const numbers = this.numbers.at >> 3;
    const { words, doubles } = this.machine;
    let { text, numberCount } = this;
    let length = NO_LENGTH;
    for (let index = 0; index < size; index++) {
      const value = values[index];
      const decimals = typeof value === "number" ? decimalsOf(value) : -1;
      if (typeof value === "string") {
        text += value;
        length = value.length;
      } else if (decimals >= 0) {
        doubles[numbers + numberCount++] = value as number;
        length = (NUMBER_FIELD + decimals) | TAGGED_FIELD;
      } else if (value === null || value === undefined) {
        doubles[numbers + numberCount++] = value === null ? TAG_NULL : TAG_MISSING;
        length = TAGGED_FIELD;
      } else {
        let tag = typeof value === "number" ? TAG_NUMBER : TAG_BOOLEAN;
        let field: string;
        if (typeof value === "number" || typeof value === "boolean") field = String(value);
        else ({ tag, text: field } = cellOf(value, this.rowCount + 1, index + 1));
        text += field;
        length = tag === 0 ? field.length : field.length | TAGGED_FIELD;
        if (tag !== 0) doubles[numbers + numberCount++] = tag;
      }
      words[first + index] = length;
    }
    words[first + count - 1] = length | LAST_FIELD;
    for (let end = width; end < size; end += width) (words[first + end - 1] as number) |= LAST_FIELD;
    this.endRow(width, text, numberCount, size === width ? 1 : size / width);
  }

  addCells(cells: Uint8Array, rowCount: number): void {
    if (cells.length > 0 && cells[cells.length - 1] !== ROW_END)
      throw new TypeError("writeCells takes whole rows.");
    this.encodeText();
    if (this.failure) return;
    const start = this.machine.reserve(this.cells, this.length + cells.length, true);
    this.machine.bytes.set(cells, start + this.length);
    if (cells.length > 0) this.firstWidth ??= widthOf(cells);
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

  private endRow(width: number, text: string, numberCount: number, rows = 1): void {
    this.text = text;
    this.firstWidth ??= width;
    this.numberCount = numberCount;
    this.textFields += (width || 1) * rows;
    this.textRows += rows;
    this.rowCount += rows;
    if (text.length + this.textFields >= TEXT_WINDOW) this.encodeText();
  }

  private makeRoom(fields: number): void {
    this.machine.reserve(this.lengths, fields * 4, true);
    this.machine.reserve(this.numbers, fields * 8, true);
    this.room = Math.min(this.lengths.size >> 2, this.numbers.size >> 3);
  }

  private encodeText(): void {
    const { machine, text, numberCount, textFields, textRows } = this;
    if (textRows === 0) return;
    this.text = "";
    this.textFields = 0;
    this.textRows = 0;
    this.numberCount = 0;
    if (this.failure) return;
    const most = text.length * (this.keepsHalves ? 5 : 3) + textFields * 2 + numberCount * NUMBER_BYTES;
    const cells = machine.reserve(this.cells, this.length + most, true) + this.length;
    const units = machine.reserve(this.units, text.length * 2);
    const isAscii = this.widePieces === 0 && encodeAscii(text, machine.bytes, units);
    if (!isAscii) {
      this.widePieces = (this.widePieces || WIDE_PIECES) - 1;
      encodeUtf16(text, machine.bytes, units);
    }
    const status = machine.kernels.narrowFields(
      units,
      this.lengths.at,
      textFields,
      cells,
      Number(isAscii),
      this.numbers.at,
      Number(this.keepsHalves),
    );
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

function widthOf(cells: Uint8Array): number {
  return cells.subarray(0, cells.indexOf(ROW_END)).filter((byte) => byte === FIELD_END).length + 1;
}

/**
 * A count of decimals that holds the number exactly in 15 digits. No two such texts give the same double, so that
 * text without its trailing zeros is the one that `String` gives. It is ALL_DECIMALS for a number that needs more,
 * and -1 for one that is too large or too small for the kernel.
 */
function decimalsOf(value: number): number {
  const size = Math.abs(value);
  if (!(size < 1e15)) return -1;
  if (Math.floor(size) === size) return 0;
  if (size < 1e-6) return -1;
  if (size < 1e7) return Math.floor(size * 1e8 + 0.5) / 1e8 === size ? 8 : ALL_DECIMALS;
  return size < 1e11 && Math.floor(size * 1e4 + 0.5) / 1e4 === size ? 4 : ALL_DECIMALS;
}
