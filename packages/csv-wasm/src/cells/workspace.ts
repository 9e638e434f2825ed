import { decodeSingleBytes } from "#platform";
import { FIRST_TAG } from "../../assembly/contract.js";
import { CellIndex } from "../cell-index.js";
import { Machine, Region } from "../machine.js";
import { type Cells, type Rows, textOfCell, WideRowError } from "./rows.js";

/** What is kept in memory has outgrown the 2 GiB of a WebAssembly instance, or what the system allows. */
export class OutOfRoomError extends RangeError {}

/** A stretch of a workspace's memory. */
export interface Span {
  at: number;
  length: number;
}

/** A list of columns in a workspace's memory. */
export interface ColumnList {
  at: number;
  count: number;
  /** The most times that any one column is listed, at worst. */
  copies: number;
}

/** A machine, and the rows that its kernels work on. */
export class Workspace {
  readonly machine = Machine.acquire();
  readonly kernels = this.machine.kernels;
  private readonly input = new Region();
  private readonly selected = new Region();
  private readonly index = new CellIndex();
  private length = 0;
  private isClosed = false;

  /** As `Machine.reserve`, but throws an `OutOfRoomError`. */
  reserve(region: Region, size: number, keep = false): number {
    try {
      return this.machine.reserve(region, size, keep);
    } catch (cause) {
      throw new OutOfRoomError("The rows or keys to keep do not fit in memory.", { cause });
    }
  }

  /** Copies bytes in, by default over the held rows. */
  put(bytes: Uint8Array, region = this.input): Span {
    const at = this.reserve(region, bytes.length);
    this.machine.bytes.set(bytes, at);
    return { at, length: bytes.length };
  }

  putColumns(columns: readonly number[]): ColumnList {
    const at = this.reserve(new Region(), columns.length * 4);
    this.machine.words.set(columns, at / 4);
    return { at, count: columns.length, copies: columns.length - new Set(columns).size + 1 };
  }

  view(at: number, length: number): Uint8Array<ArrayBuffer> {
    return this.machine.bytes.subarray(at, at + length);
  }

  /** A view of `count` 32-bit integers. */
  wordsAt(at: number, count: number): Int32Array<ArrayBuffer> {
    return this.machine.words.subarray(at >> 2, (at >> 2) + count);
  }

  /** Makes these the rows that the kernels work on. */
  hold({ cells }: Cells): void {
    const { index } = this;
    const { at, length } = this.put(cells);
    this.length = length;
    index.build(this.machine, at, length, true);
    this.kernels.holdRows(at, index.starts.at, index.rows.at, index.rowCount);
  }

  /** Throws a `WideRowError` if one of `rows`, which are held, has a value past `width` fields. */
  refuseWider(rows: Rows, width: number): void {
    const index = this.kernels.firstWiderRow(width);
    if (index >= 0) throw new WideRowError(rows.placeOf(index));
  }

  /** Some columns of the held rows, as new cells. */
  select({ at, count, copies }: ColumnList, first = 0, rowCount = this.index.rowCount): Span {
    const { input, index } = this;
    const output = this.reserve(this.selected, this.length * copies + rowCount * count * 2);
    const rows = index.rows.at + first * 4;
    return {
      at: output,
      length: this.kernels.selectFields(input.at, index.starts.at, rows, rowCount, at, count, output),
    };
  }

  /** A way to read one column of the held rows as strings, by row. */
  textsOf(column: number): (row: number) => string {
    const { bytes, words } = this.machine;
    const { input, index } = this;
    const [starts, rows] = [index.starts.at >> 2, index.rows.at >> 2];
    const wide = new Set(words.subarray(index.wide.at >> 2, (index.wide.at >> 2) + index.wideCount));
    const text = decodeSingleBytes(bytes, input.at, input.at + this.length);
    return (row) => {
      const field = (words[rows + row] as number) + column;
      if (field >= (words[rows + row + 1] as number)) return "";
      const start = words[starts + field] as number;
      const end = (words[starts + field + 1] as number) - 1;
      if (wide.size > 0 && wide.has(field))
        return textOfCell(bytes.subarray(input.at + start, input.at + end));
      const hasTag = start < end && (bytes[input.at + start] as number) >= FIRST_TAG;
      return text.slice(hasTag ? start + 1 : start, end);
    };
  }

  /** A view of the cells of one held row. */
  rowAt(row: number): Uint8Array {
    const { words } = this.machine;
    const [starts, rows] = [this.index.starts.at >> 2, this.index.rows.at >> 2];
    const startOf = (index: number) => words[starts + (words[rows + index] as number)] as number;
    return this.view(this.input.at + startOf(row), startOf(row + 1) - startOf(row));
  }

  /** One field of the held rows as a string. */
  textAt(row: number, column: number): string {
    const { words } = this.machine;
    const [starts, rows] = [this.index.starts.at >> 2, this.index.rows.at >> 2];
    const field = (words[rows + row] as number) + column;
    if (field >= (words[rows + row + 1] as number)) return "";
    const start = words[starts + field] as number;
    return textOfCell(this.view(this.input.at + start, (words[starts + field + 1] as number) - 1 - start));
  }

  close(): void {
    if (!this.isClosed) this.machine.release();
    this.isClosed = true;
  }
}
