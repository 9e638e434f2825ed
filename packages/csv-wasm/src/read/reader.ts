import * as kernel from "../../assembly/contract.js";
import { Machine, Region } from "../machine.js";
import type { Narrowing, ParserOptions, ReadSettings } from "../options/reader.js";
import type { TabularFormat } from "../options/syntax.js";
import { storeSettings } from "../settings.js";
import { ParsedBatch } from "./batch.js";
import { Places } from "./places.js";

/** With `select`, a batch ends after about this many cells, as a short row can have many that are empty. */
const SELECTED_CELLS = 2 ** 18;
const NO_LIMIT = 2 ** 31 - 1;

/** A reading kernel with its memory: UTF-8 goes in, and each `parse` fills the batch. */
export class Reader {
  readonly machine = Machine.acquire();
  readonly batch = new ParsedBatch(this.machine);
  /** The bytes that are done with, and those that the kernel has yet to consume. */
  consumed = 0;
  length = 0;
  private start = 0;
  private readonly input = new Region();
  private readonly places: Places;
  private readonly columns = new Region();
  private readonly scratch = new Region();
  private selection: Selection | undefined = undefined;

  constructor(
    private readonly format: TabularFormat,
    settings: ReadSettings,
    { resume, headRows = 0, comment }: ParserOptions,
  ) {
    const { machine } = this;
    this.places = new Places(machine, settings.quote);
    this.batch.placeOf = this.places.placeOf;
    const at = storeSettings(machine, settings, comment);
    const { doubles } = machine;
    const slots = at / 8;
    doubles[slots + kernel.SET_FLAGS] = settings.flags;
    doubles[slots + kernel.SET_FIELDS_PER_ROW] = settings.fieldsPerRow;
    doubles[slots + kernel.SET_MAX_FIELDS] = settings.maxFields;
    doubles[slots + kernel.SET_MAX_ROW_BYTES] = settings.maxRowBytes;
    doubles[slots + kernel.SET_SKIP_LINES] = settings.skipLines;
    doubles[slots + kernel.SET_HEAD_ROWS] = resume ? 0 : Math.min(headRows, NO_LIMIT);
    doubles[slots + kernel.SET_ROWS_BEFORE] = resume?.rows ?? 0;
    doubles[slots + kernel.SET_LINES_BEFORE] = resume?.lines ?? 0;
    doubles[slots + kernel.SET_HEAD_FIELDS] = resume?.fields ?? 0;
    doubles[slots + kernel.SET_RUNS] = this.places.runs;
    machine.kernels.openReader(at);
  }

  /** The input that is not done with. It starts with the open row. */
  get unread(): Uint8Array {
    const at = this.input.at + this.start;
    return this.machine.bytes.subarray(at, at + this.length);
  }

  /** A copy of the input that the latest `parse` consumed. */
  copyConsumed(): Uint8Array {
    const end = this.input.at + this.start;
    return this.machine.bytes.slice(end - this.machine.report(kernel.CONSUMED), end);
  }

  /** Only call it once `parse` has given OK. */
  append(bytes: Uint8Array): void {
    const { machine, input, start, length } = this;
    if (start > 0) machine.bytes.copyWithin(input.at, input.at + start, input.at + start + length);
    this.start = 0;
    this.length += bytes.length;
    const at = machine.reserve(input, this.length, true);
    machine.bytes.set(bytes, at + length);
  }

  narrow({ select, countOnly }: Narrowing): void {
    const { machine } = this;
    this.selection = undefined;
    if (countOnly || !select) {
      machine.kernels.keepFields(0, countOnly ? 0 : -1, 0, NO_LIMIT);
      return;
    }
    const columns = select.map((column) => Math.min(column, NO_LIMIT));
    const at = machine.reserve(this.columns, columns.length * 4);
    machine.words.set(columns, at / 4);
    this.selection = {
      count: columns.length,
      copies: mostRepeats(columns),
      fields: columns.reduce((most, column) => Math.max(most, column + 1), 0),
      maxRows: Math.ceil(SELECTED_CELLS / columns.length),
      scratch: 0,
    };
  }

  /** Reads on in all but the last `held` bytes, and gives the kernel's status. */
  parse(held: number, final: boolean): number {
    const { machine, batch } = this;
    // Cells are never longer than their input, but for the end of an unterminated last row.
    const cells = machine.reserve(
      batch.region,
      this.selection ? this.makeRoom(this.selection) : this.length + 1,
      true,
    );
    const at = this.input.at + this.start;
    const isLazyRow = this.format === "lazyrow";
    const read = isLazyRow ? machine.kernels.readLazyRows : machine.kernels.readDelimited;
    const status = read(at, at + this.length - held, cells, final ? 1 : 0);
    const consumed = machine.report(kernel.CONSUMED);
    this.consumed += consumed;
    this.start += consumed;
    this.length -= consumed;
    batch.length = machine.report(kernel.PRODUCED);
    batch.rowCount = machine.report(kernel.ROWS);
    // A bad row of text is read to its end by the next call, but a bad lazyrow row is stepped over at once.
    const stepsOver = isLazyRow && status !== kernel.OK && status !== kernel.BATCH_FULL;
    if (stepsOver) machine.kernels.reportPosition();
    this.places.reset(
      batch.rowCount,
      stepsOver && machine.report(kernel.ROWS_DONE) === machine.report(kernel.AT_ROW) ? 1 : 0,
    );
    return status;
  }

  /** Sees to the kernel's scratch space, and gives the room that cells may need. */
  private makeRoom(selection: Selection): number {
    const { machine, length } = this;
    const { count, copies, fields, maxRows } = selection;
    const entries = Math.max(kernel.SELECT_STRETCH * 2 + kernel.SLACK, Math.min(fields, length) + 2);
    const scratch = machine.reserve(this.scratch, entries * 4);
    if (scratch !== selection.scratch) machine.kernels.keepFields(this.columns.at, count, scratch, maxRows);
    selection.scratch = scratch;
    return (length + 1) * (copies + 1) + Math.min(maxRows + kernel.SPARE_ROWS, length + 1) * count;
  }
}

interface Selection {
  count: number;
  /** The most times that any one field is chosen. */
  copies: number;
  /** One more than the last index. */
  fields: number;
  maxRows: number;
  /** The address that the kernel was given. */
  scratch: number;
}

function mostRepeats(columns: readonly number[]): number {
  const counts = new Map<number, number>();
  let most = 0;
  for (const column of columns) {
    const count = (counts.get(column) ?? 0) + 1;
    counts.set(column, count);
    most = Math.max(most, count);
  }
  return most;
}
