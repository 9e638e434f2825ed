import { AT_LINE, CONSUMED, FIELD_END, PRODUCED, ROWS } from "../../assembly/contract.js";
import * as kernel from "../../assembly/json/contract.js";
import { type Machine, Region } from "../machine.js";
import { decodeUtf8, encodeUtf8 } from "../utf8.js";
import type { Reading } from "./faults.js";
import { LOOKAHEAD } from "./layout.js";

/** What the kernel is to do. */
export interface Task {
  readonly product: number;
  readonly maxRowBytes: number;
  readonly path: readonly string[];
  readonly flatten?: boolean | undefined;
  readonly tags?: boolean | undefined;
  readonly maxFields?: number | undefined;
  readonly fieldsPerRecord?: number | undefined;
}

/** The buffers and the calls of the kernel in assembly/json/scan.ts, for one input. */
export class Scanner {
  /** The latest batch. */
  readonly output = new Region();
  length = 0;
  rowCount = 0;
  /** Undefined until `open`. */
  layout: number | undefined = undefined;
  private readonly slots: number;
  private readonly input = new Region();
  /** Offsets in `input`: what the kernel has yet to consume, the end of its whole characters, and its end. */
  private start = 0;
  private marked = 0;
  private end = 0;
  private columns = 0;
  private readonly columnSlots = new Region();
  private readonly stack = new Region();
  private readonly places = new Region();
  private readonly listedKeys = new Region();

  constructor(
    readonly machine: Machine,
    private readonly task: Task,
  ) {
    this.slots = machine.kernels.jsonSlotsAddress() / 8;
    machine.doubles.fill(0, this.slots, this.slots + kernel.JSON_SLOTS);
  }

  /** The start of the input, before `open`. */
  head(): { text: string; isFull: boolean } {
    const text = this.textBetween(this.input.at, this.input.at + this.marked);
    return { text, isFull: this.marked >= LOOKAHEAD };
  }

  open(layout: number): void {
    const { machine, task } = this;
    const path = task.path.flatMap((key) => [...encodeUtf8(key), FIELD_END]);
    const pathAt = machine.reserve(new Region(), path.length);
    machine.bytes.set(path, pathAt);
    this.layout = layout;
    this.set(kernel.LAYOUT, layout);
    this.set(kernel.PRODUCT, task.product);
    this.set(kernel.FLATTENS, task.flatten ? 1 : 0);
    this.set(kernel.TAGS, task.tags ? 1 : 0);
    this.set(kernel.MAX_ROW_BYTES, task.maxRowBytes);
    this.set(kernel.MAX_FIELDS, Math.min(task.maxFields ?? Infinity, 2 ** 30));
    this.set(kernel.FIELDS_PER_ROW, Math.min(task.fieldsPerRecord ?? -1, 2 ** 30));
    this.set(kernel.PATH_LENGTH, task.path.length);
    this.set(kernel.PATH, pathAt);
    this.set(
      kernel.LISTED_KEYS,
      machine.reserve(this.listedKeys, (task.path.length + 1) * kernel.LISTED_BYTES),
    );
    this.set(kernel.PLACES, machine.reserve(this.places, kernel.BATCH_ROWS * 16));
    machine.kernels.openJson();
  }

  setColumns(count: number): void {
    const at = this.machine.reserve(this.columnSlots, count * kernel.COLUMN_BYTES);
    this.machine.bytes.fill(0, at, at + count * kernel.COLUMN_BYTES);
    this.columns = count;
    this.set(kernel.COLUMNS, count);
    this.set(kernel.COLUMN_SLOTS, at);
  }

  append(bytes: Uint8Array, isFinal: boolean): void {
    const { machine, input, start } = this;
    if (start > 0) machine.bytes.copyWithin(input.at, input.at + start, input.at + this.end);
    const kept = this.end - start;
    this.start = 0;
    this.end = kept + bytes.length;
    const at = machine.reserve(input, this.end, true);
    machine.bytes.set(bytes, at + kept);
    this.marked =
      machine.kernels.markInvalidText(at + this.marked - start, at + this.end, isFinal ? 1 : 0) - at;
  }

  /** Makes the next batch, and returns the kernel's status. */
  scan(isFinal: boolean): number {
    const { machine, input } = this;
    const unread = this.marked - this.start;
    const output = machine.reserve(this.output, kernel.BATCH_BYTES + 2 * unread + 4 * this.columns);
    this.set(kernel.STACK, machine.reserve(this.stack, this.get(kernel.DEPTH) + unread, true));
    const status = machine.kernels.scanJson(
      input.at + this.start,
      input.at + this.marked,
      output,
      isFinal ? 1 : 0,
    );
    this.start += machine.report(CONSUMED);
    this.length = machine.report(PRODUCED);
    this.rowCount = machine.report(ROWS);
    return status;
  }

  placeOf(index: number): { row: number; line: number } {
    const { doubles } = this.machine;
    const at = this.places.at / 8 + index * 2;
    return { row: doubles[at] as number, line: doubles[at + 1] as number };
  }

  /** The start of the value that the last status is about, and its line. */
  span(): { text: string; line: number } {
    const text = this.textBetween(this.get(kernel.SPAN), this.get(kernel.SPAN_END));
    return { text, line: this.machine.report(AT_LINE) };
  }

  reading(encoding: string): Reading {
    return {
      ...this.task,
      layout: this.layout as number,
      encoding,
      faultLine: this.get(kernel.FAULT_LINE),
      span: () => this.span().text,
      keysAt: (level) => {
        const at = this.listedKeys.at + level * kernel.LISTED_BYTES;
        const list = this.textBetween(at + 4, at + 4 + (this.machine.words[at / 4] as number));
        return JSON.parse(`[${list.slice(0, -1)}]`);
      },
    };
  }

  get(slot: number): number {
    return this.machine.doubles[this.slots + slot] as number;
  }

  private set(slot: number, value: number): void {
    this.machine.doubles[this.slots + slot] = value;
  }

  private textBetween(start: number, end: number): string {
    return decodeUtf8(this.machine.bytes.subarray(start, Math.min(end, start + LOOKAHEAD)));
  }
}
