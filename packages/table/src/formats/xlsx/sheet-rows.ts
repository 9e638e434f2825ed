import {
  FIELD_END,
  TAG_BIGINT,
  TAG_BOOLEAN,
  TAG_DATE,
  TAG_NULL,
  TAG_NUMBER,
} from "@procflow/csv-wasm/internal";
import { dateOf } from "@procflow/csv-wasm/values";
import { copyWords } from "../columns/byte-buffer.js";
import { ByteList } from "../columns/byte-list.js";
import { MOST_COLUMNS, MOST_ROWS } from "./grid.js";
import { spellSerial } from "./number-formats.js";
import type { Workbook } from "./workbook.js";
import { unescapeText } from "./xml.js";

/** Where a row's cells lie in its sheet. */
export interface RowPlace {
  /** The row's number, from 1. */
  readonly line: number;
  /** The column of its first value, from 0, and the one after its last. */
  readonly left: number;
  readonly right: number;
}

/** Rows of a sheet that have a value. An item has the cells from a row's first value to its last. */
export class SheetRows extends ByteList {
  places: RowPlace[] = [];
  /** The number of the row that is being added, or that was added last. */
  line = 0;
  /** The number of the last row that has a value. */
  lastLine = 0;
  private left = 0;
  private right = 0;

  constructor(private readonly workbook: Workbook) {
    super();
  }

  /** Starts a row, in place of one that was not ended. */
  startRow(line: number): void {
    if (!(line >= 1 && line <= MOST_ROWS * 16)) throw new Error("A row has no possible number.");
    this.line = line;
    this.length = this.startOf(this.count);
    this.right = 0;
  }

  /** Adds a cell from its attributes `t` and `s` and its value. An inline string comes without its escapes. */
  addCell(column: number, type: string | undefined, style: number, value: string): void {
    if (value === "") return;
    if (type === "s") this.addShared(column, Number(value));
    else if (type === undefined || type === "n") this.addNumber(column, style, value);
    else if (type === "b") this.add(column, /1|true/i.test(value) ? "true" : "false", TAG_BOOLEAN);
    else if (type === "d") this.add(column, value, Number.isNaN(dateOf(value)) ? undefined : TAG_DATE);
    else this.add(column, type === "inlineStr" ? value : unescapeText(value));
  }

  endRow(): void {
    if (this.right === 0) return;
    this.lastLine = Math.max(this.line, this.lastLine + 1);
    this.places.push({ line: this.lastLine, left: this.left, right: this.right });
    this.endItem();
    this.right = 0;
  }

  /** Forgets the first rows. A row that is not ended stays. */
  drop(count: number): void {
    const size = this.startOf(count);
    this.bytes.copyWithin(0, size, this.length);
    this.length -= size;
    this.count -= count;
    for (let row = 0; row <= this.count; row++) this.bounds[row] = this.startOf(row + count) - size;
    this.places = this.places.slice(count);
  }

  private addShared(column: number, index: number): void {
    const { strings } = this.workbook;
    if (!(index >= 0 && index < strings.count && index % 1 === 0))
      throw new Error("A cell's text is missing.");
    const start = strings.startOf(index);
    const end = strings.endOf(index);
    if (end - start === 1) return;
    this.moveTo(column);
    this.reserve(end - start);
    this.length = copyWords(strings.view, start, end, this.view, this.length);
  }

  private addNumber(column: number, style: number, text: string): void {
    const value = Number(text);
    const look = this.workbook.looks[style] ?? "number";
    if (value === 0 && text.trim() === "") return;
    const isNumber = Number.isFinite(value);
    const moment = isNumber && look !== "number" ? spellSerial(value, look, this.workbook.epoch) : undefined;
    if (moment) this.add(column, moment.text, moment.isDate ? TAG_DATE : undefined);
    else if (!isNumber) this.add(column, text);
    else if (Math.abs(value) > Number.MAX_SAFE_INTEGER && /^-?[1-9]\d*$/.test(text))
      this.add(column, text, TAG_BIGINT);
    // Excel stores 1.1 as 1.1000000000000001.
    else this.add(column, String(value), TAG_NUMBER);
  }

  private add(column: number, text: string, tag?: number): void {
    this.moveTo(column);
    if (tag !== undefined) this.putByte(tag);
    this.putText(text);
    this.putByte(FIELD_END);
  }

  private moveTo(column: number): void {
    if (column < this.right || column >= MOST_COLUMNS) throw new Error("A cell is out of its place.");
    if (this.right === 0) this.left = column;
    else {
      for (let skipped = this.right; skipped < column; skipped++) {
        this.putByte(TAG_NULL);
        this.putByte(FIELD_END);
      }
    }
    this.right = column + 1;
  }
}
