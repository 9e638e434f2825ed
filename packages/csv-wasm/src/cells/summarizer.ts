import { BIN_BYTES, TALLY_BYTES, TALLY_COUNT } from "../../assembly/cells/contract.js";
import { ROW_END } from "../../assembly/contract.js";
import { READING_BYTES } from "../../assembly/values/contract.js";
import { Region } from "../machine.js";
import type { Decimal } from "../values/notation.js";
import { type ColumnReading, putReadings } from "../values/reading.js";
import { KeyTable } from "./key-table.js";
import { type Misfit, Misfits, type Shift } from "./misfits.js";
import { type Cells, type Rows, toStrings } from "./rows.js";
import { readSummary, type Summary } from "./summary.js";
import { TallyStore } from "./tally-store.js";
import { type ColumnList, Workspace } from "./workspace.js";

/** Besides its text, what a key takes of its table. */
const TABLE_PER_KEY = 32;
const MERGED_BYTES = 2 ** 20;
/** Besides three times its length, the most of the heap that one value takes: a bin and two texts. */
const HEAP_PER_VALUE = BIN_BYTES + 32;

export interface SummarySettings {
  /** The columns to sum up. */
  columns: readonly number[];
  /** The columns whose values make a group. With none, all rows are one group. */
  by: readonly number[];
  decimal?: Decimal;
  /** How each of `columns` is read. By default it is read as numbers, with `decimal`. */
  readings?: readonly ColumnReading[];
}

/** The state of a `Summarizer`, as plain data. */
export interface Summaries {
  groups: number;
  keys: Uint8Array;
  tallies: Uint8Array;
  heap: Uint8Array;
  misfits: (Misfit | undefined)[];
}

/**
 * Sums up columns for each group, in one pass. Sums are exact, so the result is the same however the rows are
 * divided. Throws an `OutOfRoomError` if there are too many groups.
 */
export class Summarizer {
  /** For each column. One that has any is a column of text. */
  readonly misfits: Misfits[];
  private readonly space = new Workspace();
  private readonly table = new KeyTable(this.space);
  private readonly store = new TallyStore(this.space);
  private readonly zeros = new Region();
  private readonly otherHeap = new Region();
  private readonly by: ColumnList;
  /** The bytes of one group's tallies. */
  private readonly stride: number;
  private readonly readings: number;
  private groups = 0;

  constructor(private readonly settings: SummarySettings) {
    this.misfits = settings.columns.map(() => new Misfits());
    this.by = this.space.putColumns(settings.by);
    this.stride = settings.columns.length * TALLY_BYTES;
    const numbers: ColumnReading = { type: "number", decimal: settings.decimal };
    this.readings = putReadings(this.space.machine, settings.readings ?? settings.columns.map(() => numbers));
    this.reset();
  }

  push(rows: Rows): void {
    const { space, store, stride } = this;
    space.hold(rows);
    const ids = this.identify(rows.rowCount);
    this.makeRoom(0);
    const most = rows.cells.length * 3 + rows.rowCount * HEAP_PER_VALUE;
    for (const [index, column] of this.settings.columns.entries()) {
      this.makeRoom(most);
      const first = store.tallies + index * TALLY_BYTES;
      const reading = this.readings + index * READING_BYTES;
      store.heapUsed = space.kernels.tallyColumn(
        column,
        ids,
        first,
        stride,
        store.heap,
        store.heapUsed,
        reading,
      );
      this.misfits[index]?.note(space, rows);
    }
  }

  /** Gives the state so far, and starts again. */
  take(): Summaries {
    const { space, store, groups } = this;
    const part = {
      groups,
      keys: this.table.cells().slice(),
      tallies: space.view(store.tallies, groups * this.stride).slice(),
      heap: space.view(store.heap, store.heapUsed).slice(),
      misfits: this.misfits.map((misfits) => misfits.take()),
    };
    this.reset();
    return part;
  }

  /** Adds what was taken, with the same settings, from the next part of the input. */
  merge(part: Summaries, before: Shift): void {
    const { space, store, stride } = this;
    const ids = this.table.add(space.put(part.keys), part.groups);
    this.makeRoom(0);
    const otherHeap = space.put(part.heap, this.otherHeap).at;
    // A few groups at a time, so that merging needs hardly more room than pushing their rows would.
    const step = Math.ceil(MERGED_BYTES / Math.max(stride, 1));
    for (let first = 0; first < part.groups; first += step) {
      const count = Math.min(step, part.groups - first);
      const { at, length } = space.put(part.tallies.subarray(first * stride, (first + count) * stride));
      this.makeRoom(space.kernels.heapToMerge(at, at + length, otherHeap));
      const { tallies, heap, heapUsed } = store;
      store.heapUsed = space.kernels.mergeTallies(
        at,
        otherHeap,
        count,
        ids + first * 4,
        tallies,
        stride,
        heap,
        heapUsed,
      );
    }
    for (const [index, misfits] of this.misfits.entries()) misfits.merge(part.misfits[index], before);
  }

  /** For each column, how many values are not empty, in all groups together. */
  countValues(): number[] {
    const tallies = new DataView(this.space.machine.bytes.buffer, this.store.tallies);
    return this.settings.columns.map((_, index) => {
      let count = 0;
      for (let id = 0; id < this.groups; id++)
        count += tallies.getFloat64(id * this.stride + index * TALLY_BYTES + TALLY_COUNT, true);
      return count;
    });
  }

  /** The values that make each group, as cells with the tags of their first sight. It is a view. */
  groupCells(): Cells {
    return { cells: this.table.cells(), rowCount: this.groups };
  }

  /** The groups in order of first sight: the values that make each, and a summary of each column. */
  *results(): Generator<{ group: string[]; summaries: Summary[] }> {
    const { table, stride } = this;
    const keys = table.cells();
    const { buffer } = this.space.machine.bytes;
    const tallies = new DataView(buffer, this.store.tallies);
    const heap = new DataView(buffer, this.store.heap);
    for (let id = 0; id < this.groups; id++) {
      const [group = []] =
        this.by.count === 0 ? [] : toStrings(keys.subarray(table.bound(id), table.bound(id + 1)));
      const summaries = this.misfits.map(({ found }, index) =>
        readSummary(
          tallies,
          id * stride + index * TALLY_BYTES,
          heap,
          !found && this.settings.readings?.[index]?.type !== "string",
        ),
      );
      yield { group, summaries };
    }
  }

  close(): void {
    this.space.close();
  }

  private reset(): void {
    const { space, table } = this;
    table.clear();
    this.store.clear();
    // The one group is there even without rows.
    if (this.by.count === 0) table.add(space.put(Uint8Array.of(ROW_END)), 1);
    this.makeRoom(0);
  }

  /** The address of the group of each held row. */
  private identify(rowCount: number): number {
    const { space } = this;
    if (this.by.count > 0) return this.table.add(space.select(this.by), rowCount);
    const zeros = space.reserve(this.zeros, rowCount * 4);
    space.view(zeros, rowCount * 4).fill(0);
    return zeros;
  }

  /** Gives the new groups their tallies, and makes room for more of the heap. */
  private makeRoom(heapBytes: number): void {
    const { table } = this;
    this.groups = table.size;
    // The regions of the table leave about twice their size behind as they grow.
    const keyRoom = (table.bound(table.size) + table.size * TABLE_PER_KEY) * 3;
    this.store.makeRoom(this.groups * this.stride, heapBytes, keyRoom);
  }
}
