import {
  ENTRY_BYTES,
  NATURAL,
  RECORD_KEY,
  REVERSE,
  SORT_SCRATCH_BYTES,
} from "../../assembly/cells/contract.js";
import { FOUND, ROWS } from "../../assembly/contract.js";
import { Region } from "../machine.js";
import type { Decimal } from "../values/notation.js";
import { type ColumnReading, putReadings } from "../values/reading.js";
import { OUTPUT_WINDOW } from "../write/encoder.js";
import { Misfits } from "./misfits.js";
import type { Cells, Rows } from "./rows.js";
import { type Entries, Runs, type Spill } from "./runs.js";
import { type ColumnList, type Span, Workspace } from "./workspace.js";

/** With what `reserve` adds, this leaves room in the 2 GiB of a machine for long rows. */
const MOST_MEMORY = 1.25 * 2 ** 30;
/** With a limit, at least this many rows more are gathered before those past it are dropped. */
const SURPLUS_ROWS = 4096;

/** The order of one column. */
export interface ColumnOrder {
  /** By default the values are text. Those that do not fit another type follow the rest, and count as equal. */
  reading?: ColumnReading | undefined;
  /** In text, runs of digits compare as numbers. */
  natural?: boolean | undefined;
  descending?: boolean | undefined;
}

export interface SortSettings {
  columns: readonly number[];
  /** An order for each of `columns`, in place of `numeric`, `reverse` and `decimal`. */
  orders?: readonly ColumnOrder[];
  /** As numbers, not by code point. Other values follow the numbers, and count as equal. */
  numeric?: boolean;
  /** Empty values come last either way, and equal rows keep their order. */
  reverse?: boolean;
  decimal?: Decimal;
  /** Only this many of the first rows are wanted. */
  limit?: number;
  /** The bytes to hold before rows go to the spill. */
  memory: number;
}

/** A stable sort of any number of rows: `push` them all, then take them with `next`. */
export class Sorter {
  readonly misfits = new Misfits();
  private readonly space = new Workspace();
  /** The records, and after them, once they are sorted, their entries. */
  private readonly records = new Region();
  private readonly output = new Region();
  private readonly scratch = this.space.reserve(new Region(), SORT_SCRATCH_BYTES);
  private readonly columns: ColumnList;
  private readonly flags: number;
  private readonly readings: number;
  /** The most bytes of keys that one byte of a row gives. */
  private readonly growth: number;
  private readonly runs: Runs;
  private readonly memory: number;
  private length = 0;
  private count = 0;
  private longestRecord = 0;
  /** The offset of a record that a row must come before, to be within the limit. */
  private cutoff: number | undefined = undefined;
  /** The rows still to give. */
  private wanted: number;
  private sorted: Entries | undefined = undefined;

  constructor(settings: SortSettings, spill: Spill) {
    const { space } = this;
    const { numeric, reverse: descending, decimal } = settings;
    const reading: ColumnReading = { type: numeric ? "number" : "string", decimal };
    const keys: readonly ColumnOrder[] =
      settings.orders ?? settings.columns.map(() => ({ reading, descending }));
    this.columns = space.putColumns(settings.columns);
    this.flags = space.putColumns(
      keys.map((key) => (key.natural ? NATURAL : 0) | (key.descending ? REVERSE : 0)),
    ).at;
    this.readings = putReadings(
      space.machine,
      keys.map((key) => key.reading ?? { type: "string" }),
    );
    this.growth = this.columns.copies * (keys.some(({ natural }) => natural) ? 2 : 1);
    this.runs = new Runs(this.space, spill);
    this.memory = Math.min(settings.memory, MOST_MEMORY);
    this.wanted = settings.limit ?? Infinity;
  }

  push(rows: Rows): void {
    const { space, columns, cutoff } = this;
    const overhead = RECORD_KEY + columns.count * 16;
    const text = rows.cells.length * (1 + this.growth);
    const most = text + rows.rowCount * (overhead + ENTRY_BYTES * 2);
    this.longestRecord = Math.max(this.longestRecord, text + overhead);
    // All at once, as memory costs nothing until it is written, and a region that grows leaves its old place behind.
    const at = space.reserve(
      this.records,
      Math.max(this.memory, this.bytesHeld + most) + OUTPUT_WINDOW,
      this.count > 0,
    );
    space.hold(rows);
    this.length += space.kernels.makeRecords(
      columns.at,
      this.flags,
      this.readings,
      columns.count,
      cutoff === undefined ? 0 : at + cutoff,
      at + this.length,
    );
    this.count += space.machine.report(ROWS);
    this.misfits.note(space, rows);

    if (this.bytesHeld > this.memory) this.spill();
    else if (this.count >= this.wanted * 2 + SURPLUS_ROWS && this.bytesHeld * 2 <= this.memory)
      this.dropSurplus();
  }

  /** The next `count` rows in order, by default all that are left. */
  *next(count = Infinity): Generator<Cells> {
    if (!this.sorted) {
      if (this.runs.count > 0) {
        this.spill();
        this.runs.startMerge(this.records, this.memory, (entries) => this.write(entries));
      }
      this.sorted = this.sort();
    }
    for (let left = Math.min(count, this.wanted); left > 0; ) {
      if (this.sorted.count === 0) this.sorted = this.runs.merge();
      if (this.sorted.count === 0) return;
      const { at, length, count: rowCount } = this.copy(this.sorted, left, false);
      left -= rowCount;
      this.wanted -= rowCount;
      yield { cells: this.space.view(at, length), rowCount };
    }
  }

  close(): void {
    this.space.close();
  }

  private get bytesHeld(): number {
    return this.length + this.count * ENTRY_BYTES * 2;
  }

  private sort(): Entries {
    const at = Math.ceil((this.records.at + this.length) / ENTRY_BYTES) * ENTRY_BYTES;
    this.space.kernels.sortRecords(this.records.at, this.count, at, this.scratch);
    return { at, count: Math.min(this.count, this.wanted) };
  }

  /** Copies out the records or rows of the first entries, which are then dropped. */
  private copy(entries: Entries, most: number, withKeys: boolean): Span & { count: number } {
    const { space } = this;
    const at = space.reserve(this.output, OUTPUT_WINDOW + this.longestRecord);
    const length = space.kernels.copyRecords(
      entries.at,
      Math.min(entries.count, most),
      withKeys,
      at,
      OUTPUT_WINDOW,
    );
    const count = space.machine.report(ROWS);
    entries.at += count * ENTRY_BYTES;
    entries.count -= count;
    return { at, length, count };
  }

  private spill(): void {
    this.write(this.sort());
    this.runs.endRun();
    this.length = this.count = 0;
    this.cutoff = undefined;
  }

  /** Adds records to the run that is being written. */
  private write(entries: Entries): void {
    while (entries.count > 0) {
      const { at, length } = this.copy(entries, Infinity, true);
      this.runs.write(this.space.view(at, length), this.space.machine.report(FOUND));
    }
  }

  /** Keeps the records within the limit, by way of the free half of the memory. */
  private dropSurplus(): void {
    const { space, records } = this;
    const { at, count } = this.sort();
    const spare = at + this.count * ENTRY_BYTES;
    const allButLast = space.kernels.copyRecords(at, Math.max(count - 1, 0), true, spare, this.length);
    const last =
      count === 0
        ? 0
        : space.kernels.copyRecords(at + (count - 1) * ENTRY_BYTES, 1, true, spare + allButLast, 1);
    this.length = allButLast + last;
    this.count = count;
    this.cutoff = count === 0 ? undefined : allButLast;
    space.machine.bytes.copyWithin(records.at, spare, spare + this.length);
  }
}
