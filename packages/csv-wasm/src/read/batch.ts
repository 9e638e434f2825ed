import { allocate } from "#platform";
import { ROW_END } from "../../assembly/contract.js";
import { Machine, Region } from "../machine.js";
import { RowGroup } from "./row-group.js";
import { indexTable, Table } from "./table.js";

/** Strings from this many bytes are used, and die, while they are still in the cache and the young heap. */
const GROUP_BYTES = 8192;
/** Short rows under a wide header give many values from few bytes, so a group has a limit on those too. */
const GROUP_VALUES = 65536;

/** Some whole rows, still in the parser's memory. Use it before asking the parser for more. */
export interface Batch {
  /** How many rows there are: one at least. */
  readonly rowCount: number;
  /** The rows in the form that `Writer.writeCells` takes. A view, not a copy. */
  readonly cells: Uint8Array;
  /** How many fields all the rows have together. A row without fields counts as one. Each use counts them anew. */
  readonly cellCount: number;
  /** The rows as strings, without any tags. */
  toRows(): string[][];
  /** The same rows a few at a time, which is faster where most are not kept. */
  toRowGroups(): Iterable<string[][]>;
  /** A copy of the rows, undecoded, that stays valid. */
  toTable(): Table;
  /** The row and line, counted from 1, of the row at `index` in this batch. It costs nothing until asked. */
  placeOf(index: number): { row: number; line: number };
  /** The rows from `from` up to `to`, as a view that is valid as long as this batch is. */
  slice(from: number, to?: number): Batch;
}

/** Makes batches of cells that come from elsewhere than a parser. */
export class BatchBuffer {
  private batch: ParsedBatch | undefined = undefined;

  /** A batch with a copy of `rowCount` whole rows. It is valid until the next call. */
  load(cells: Uint8Array, rowCount: number, placeOf: Batch["placeOf"]): Batch {
    this.batch ??= new ParsedBatch(Machine.acquire());
    const { batch } = this;
    const at = batch.machine.reserve(batch.region, cells.length);
    batch.machine.bytes.set(cells, at);
    batch.length = cells.length;
    batch.rowCount = rowCount;
    batch.placeOf = placeOf;
    return batch;
  }

  /** Frees the WebAssembly instance for another stream. */
  close(): void {
    this.batch?.machine.release();
    this.batch = undefined;
  }
}

/** The batch that a parser fills again and again. */
export class ParsedBatch implements Batch {
  rowCount = 0;
  length = 0;
  readonly region = new Region();
  placeOf!: Batch["placeOf"];

  constructor(
    readonly machine: Machine,
    /** Shared with the batch's slices. */
    private readonly group = new RowGroup(machine),
  ) {}

  get cells(): Uint8Array {
    return this.machine.bytes.subarray(this.region.at, this.region.at + this.length);
  }

  get cellCount(): number {
    return this.machine.kernels.countCells(this.region.at, this.region.at + this.length);
  }

  toRows(): string[][] {
    return this.group.load(this.region.at, this.region.at + this.length).toRows();
  }

  *toRowGroups(): Generator<string[][]> {
    for (const group of this.groups()) yield group.toRows();
  }

  /**
   * The rows a few at a time, indexed. Each group is valid until the batch is used again. `columns` is how many
   * values the caller makes of each row, however short it is. `skipsTags` is as for `RowGroup.load`.
   */
  *groups(columns = 1, skipsTags = false): Generator<RowGroup> {
    const { machine, group } = this;
    const mostRows = Math.ceil(GROUP_VALUES / (columns || 1));
    const last = this.region.at + this.length;
    for (let start = this.region.at; start < last; ) {
      let end = machine.bytes.indexOf(ROW_END, Math.min(start + GROUP_BYTES, last - 1)) + 1;
      group.load(start, end, skipsTags);
      if (group.index.rowCount > mostRows) {
        end = start + group.rowOffset(mostRows);
        group.load(start, end, skipsTags);
      }
      yield group;
      start = end;
    }
  }

  toTable(): Table {
    const cells = new Uint8Array(allocate(this.length));
    cells.set(this.cells);
    const table = new Table(
      cells,
      indexTable(this.machine, this.group.tableIndex, this.region.at, this.length),
    );
    this.machine.lendTo(table);
    return table;
  }

  slice(from: number, to = this.rowCount): Batch {
    const last = Math.min(to, this.rowCount);
    const first = Math.min(from, last);
    const view = new ParsedBatch(this.machine, this.group);
    view.region.at = this.rowStart(first);
    view.length = this.rowStart(last) - view.region.at;
    view.rowCount = last - first;
    view.placeOf = (index) => this.placeOf(first + index);
    return view;
  }

  /** Counts rows from the nearer end, as most slices only drop a header or a footer. */
  private rowStart(row: number): number {
    const { cells, rowCount } = this;
    let at = 0;
    if (row * 2 <= rowCount) for (let left = row; left > 0; left--) at = cells.indexOf(ROW_END, at) + 1;
    else {
      at = cells.length;
      for (let left = rowCount - row; left > 0; left--) at = cells.lastIndexOf(ROW_END, at - 2) + 1;
    }
    return this.region.at + at;
  }
}
