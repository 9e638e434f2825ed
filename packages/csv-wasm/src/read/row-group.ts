import { decodeSingleBytes, decodeUtf16 } from "#platform";
import { FIRST_TAG, NO_FIELDS, ROW_END } from "../../assembly/contract.js";
import { CellIndex } from "../cell-index.js";
import { type Machine, Region } from "../machine.js";
import { sliceRows } from "./slice-rows.js";

/** Some rows of a batch with their index, and the texts that their fields are sliced from. */
export class RowGroup {
  readonly index = new CellIndex();
  /** For the batch's tables, which keep it while groups come and go. */
  readonly tableIndex = new CellIndex();
  /** The address of the cells. */
  at = 0;
  length = 0;
  /** A character for each byte of the cells, which is right for the fields that are ASCII. */
  text = "";
  /** The other fields, back to back. `wideEnds` holds a 0, and then the end of each. */
  wideText = "";
  readonly wideEnds = new Region();
  /** Room for the typed values of the rows, and for the readings of their columns. */
  readonly values = new Region();
  readonly readings = new Region();
  /** Who wrote the readings that are there. */
  readingsOwner: object | undefined = undefined;
  /** Room for the numbers and dates of the columns whose values follow their tags. */
  readonly tagged = new Region();
  /** After `markWideFields`: for each field, its number from 1 in `wideText`, or 0. */
  readonly wideMarks = new Region();
  private readonly utf16 = new Region();

  constructor(readonly machine: Machine) {}

  /** With `skipsTags`, a tag alone does not put its field in `wideText`. That is faster, but `toRows` cannot be used. */
  load(start: number, end: number, skipsTags = false): this {
    this.at = start;
    this.length = end - start;
    this.index.build(this.machine, start, end - start, skipsTags);
    return this;
  }

  /** Where a row starts, counted from `at`. */
  rowOffset(row: number): number {
    const { words } = this.machine;
    return words[(this.index.starts.at >> 2) + (words[(this.index.rows.at >> 2) + row] as number)] as number;
  }

  /** The first byte of a cell, which may be a tag. It is ROW_END for a field that the row lacks. */
  firstByte(row: number, column: number): number {
    const { words, bytes } = this.machine;
    const rowSlot = (this.index.rows.at >> 2) + row;
    const field = (words[rowSlot] as number) + column;
    if (field >= (words[rowSlot + 1] as number)) return ROW_END;
    return bytes[this.at + (words[(this.index.starts.at >> 2) + field] as number)] as number;
  }

  /** Sets `text` and `wideText`. */
  decode(): void {
    const { machine, index, at, length } = this;
    this.text = decodeSingleBytes(machine.bytes, at, at + length);
    if (index.wideCount === 0) return;
    const utf16 = machine.reserve(this.utf16, length * 2);
    const ends = machine.reserve(this.wideEnds, index.wideCount * 4 + 4);
    machine.words[ends >> 2] = 0;
    const size = machine.kernels.widenFields(
      at,
      index.starts.at,
      index.wide.at,
      index.wideCount,
      utf16,
      ends + 4,
    );
    this.wideText = decodeUtf16(machine.bytes, utf16, utf16 + size);
  }

  toRows(): string[][] {
    const { machine, index } = this;
    this.decode();
    const rows = sliceRows(
      this.text,
      machine.words,
      index.starts.at >> 2,
      index.rows.at >> 2,
      index.rowCount,
    );
    if (index.wideCount > 0) this.replaceWideFields(rows);
    return rows;
  }

  markWideFields(): void {
    const { machine, index } = this;
    if (index.wideCount === 0) return;
    const marks = machine.reserve(this.wideMarks, index.fieldCount * 4) >> 2;
    const { words } = machine;
    const wide = index.wide.at >> 2;
    words.fill(0, marks, marks + index.fieldCount);
    for (let item = 0; item < index.wideCount; item++)
      words[marks + (words[wide + item] as number)] = item + 1;
  }

  /** A field as a string without its tag, after `decode` and `markWideFields`. One that the row lacks is empty. */
  field(row: number, column: number): string {
    const { index } = this;
    const { words } = this.machine;
    const rowSlot = (index.rows.at >> 2) + row;
    const field = (words[rowSlot] as number) + column;
    if (field >= (words[rowSlot + 1] as number)) return "";
    const mark = index.wideCount > 0 ? (words[(this.wideMarks.at >> 2) + field] as number) : 0;
    if (mark > 0) return this.wideField(mark - 1);
    const slot = (index.starts.at >> 2) + field;
    const start = words[slot] as number;
    const end = (words[slot + 1] as number) - 1;
    const hasTag = start < end && (this.machine.bytes[this.at + start] as number) >= FIRST_TAG;
    return this.text.slice(hasTag ? start + 1 : start, end);
  }

  private wideField(item: number): string {
    const { words } = this.machine;
    const slot = (this.wideEnds.at >> 2) + item;
    return this.wideText.slice(words[slot], words[slot + 1]);
  }

  /** The fields that are not ASCII were sliced as single bytes, and get their real text here. */
  private replaceWideFields(rows: string[][]): void {
    const { index, at } = this;
    const { bytes, words } = this.machine;
    const firstFields = index.rows.at >> 2;
    let row = 0;
    for (let item = 0; item < index.wideCount; item++) {
      const field = words[(index.wide.at >> 2) + item] as number;
      while ((words[firstFields + row + 1] as number) <= field) row++;
      if (bytes[at + (words[(index.starts.at >> 2) + field] as number)] === NO_FIELDS) rows[row] = [];
      else (rows[row] as string[])[field - (words[firstFields + row] as number)] = this.wideField(item);
    }
  }
}
