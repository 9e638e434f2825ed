import { allocate, decodeSingleBytes, decodeUtf16 } from "#platform";
import { NO_FIELDS, ROW_END } from "../../assembly/contract.js";
import { CellIndex } from "../cell-index.js";
import { type Machine, Region } from "../machine.js";
import { sliceRows } from "./slice-rows.js";
import { Table } from "./table.js";

/** Strings from this many bytes are used, and die, while they are still in the cache and the young heap. */
const GROUP_BYTES = 8192;

/** Some whole rows, still in the parser's memory. Use it before asking the parser for more. */
export interface Batch {
  /** How many rows there are: one at least. */
  readonly rowCount: number;
  /** The rows in the form that `Writer.writeCells` takes. A view, not a copy. */
  readonly cells: Uint8Array;
  /** The rows as strings. */
  toRows(): string[][];
  /** The same rows a few at a time, which is faster where most are not kept. */
  toRowGroups(): Iterable<string[][]>;
  /** A copy of the rows, undecoded, that stays valid. */
  toTable(): Table;
}

/** The batch that a parser fills again and again. */
export class ParsedBatch implements Batch {
  rowCount = 0;
  length = 0;
  readonly region = new Region();
  private readonly index = new CellIndex();
  private readonly wideText = new Region();
  private readonly wideEnds = new Region();

  constructor(private readonly machine: Machine) {}

  get cells(): Uint8Array {
    return this.machine.bytes.subarray(this.region.at, this.region.at + this.length);
  }

  toRows(): string[][] {
    return this.rowsBetween(this.region.at, this.region.at + this.length);
  }

  *toRowGroups(): Generator<string[][]> {
    const last = this.region.at + this.length;
    for (let start = this.region.at; start < last; ) {
      const end = this.machine.bytes.indexOf(ROW_END, Math.min(start + GROUP_BYTES, last - 1)) + 1;
      yield this.rowsBetween(start, end);
      start = end;
    }
  }

  toTable(): Table {
    const { machine, index } = this;
    index.build(machine, this.region.at, this.length);
    const buffer = allocate((index.fieldCount + index.rowCount + index.wideCount + 2) * 4 + this.length);
    let offset = 0;
    const copy = ({ at }: Region, count: number) => {
      const list = new Int32Array(buffer, offset, count);
      list.set(machine.words.subarray(at / 4, at / 4 + count));
      offset += count * 4;
      return list;
    };
    const starts = copy(index.starts, index.fieldCount + 1);
    const rows = copy(index.rows, index.rowCount + 1);
    const wide = copy(index.wide, index.wideCount);
    const cells = new Uint8Array(buffer, offset);
    cells.set(this.cells);
    return new Table(cells, starts, rows, wide);
  }

  private rowsBetween(start: number, end: number): string[][] {
    const { machine, index } = this;
    index.build(machine, start, end - start);
    const text = decodeSingleBytes(machine.bytes, start, end);
    const rows = sliceRows(text, machine.words, index.starts.at >> 2, index.rows.at >> 2, index.rowCount);
    if (index.wideCount > 0) this.replaceWideFields(rows, start);
    return rows;
  }

  /** The fields that are not ASCII were sliced as single bytes, and get their real text here. */
  private replaceWideFields(rows: string[][], cells: number): void {
    const { machine, index } = this;
    const textAt = machine.reserve(this.wideText, this.length * 2);
    const ends = machine.reserve(this.wideEnds, index.wideCount * 4);
    const length = machine.kernels.widenFields(
      cells,
      index.starts.at,
      index.wide.at,
      index.wideCount,
      textAt,
      ends,
    );
    const { bytes, words } = machine;
    const text = decodeUtf16(bytes, textAt, textAt + length);
    const firstFields = index.rows.at / 4;
    let row = 0;
    let start = 0;
    for (let item = 0; item < index.wideCount; item++) {
      const field = words[index.wide.at / 4 + item] as number;
      const end = words[ends / 4 + item] as number;
      while ((words[firstFields + row + 1] as number) <= field) row++;
      if (bytes[cells + (words[index.starts.at / 4 + field] as number)] === NO_FIELDS) rows[row] = [];
      else (rows[row] as string[])[field - (words[firstFields + row] as number)] = text.slice(start, end);
      start = end;
    }
  }
}
