import { FIELD_END, ROW_END, TAG_NUMBER } from "../../assembly/contract.js";
import { OUTPUT_WINDOW } from "../write/encoder.js";
import { KeyTable } from "./key-table.js";
import type { Cells } from "./rows.js";
import { Workspace } from "./workspace.js";

const LONGEST_COUNT = 16;
const ZERO = 0x30;

/** Distinct rows as cells, in order of first sight, and how often each was seen. */
export interface KeyCounts {
  keys: Uint8Array;
  counts: Float64Array;
}

/** Counts equal rows. Throws an `OutOfRoomError` if there are too many distinct ones. */
export class KeyCounter {
  private readonly space = new Workspace();
  private readonly table = new KeyTable(this.space);
  private counts = new Float64Array(1024);

  /** How many distinct rows there are. */
  get size(): number {
    return this.table.size;
  }

  push({ cells, rowCount }: Cells): void {
    const ids = this.identify(cells, rowCount);
    const { counts } = this;
    for (let row = 0; row < rowCount; row++) (counts[ids[row] as number] as number)++;
  }

  /** Gives the counts so far, and starts again. */
  take(): KeyCounts {
    const part = { keys: this.table.cells().slice(), counts: this.counts.slice(0, this.size) };
    this.counts.fill(0, 0, this.size);
    this.table.clear();
    return part;
  }

  /** Adds what was taken from the next part of the input. */
  merge(part: KeyCounts): void {
    const ids = this.identify(part.keys, part.counts.length);
    const { counts } = this;
    for (let key = 0; key < ids.length; key++)
      (counts[ids[key] as number] as number) += part.counts[key] as number;
  }

  /**
   * Each distinct row with its count as one more field: the commonest first, and ties in order of first sight.
   * With `tags`, the count is tagged as a number.
   */
  *commonest(limit = Infinity, { tags = false }: { tags?: boolean } = {}): Generator<Cells> {
    const { table, counts } = this;
    const keys = table.cells();
    let output = new Uint8Array(OUTPUT_WINDOW);
    let length = 0;
    let rowCount = 0;
    for (const id of rank(counts.subarray(0, this.size)).subarray(0, limit)) {
      const start = table.bound(id);
      const end = table.bound(id + 1);
      const most = end - start + LONGEST_COUNT + 2;
      if (length + most > output.length) {
        if (rowCount > 0) yield { cells: output.subarray(0, length), rowCount };
        if (most > output.length) output = new Uint8Array(most);
        length = rowCount = 0;
      }
      for (let at = start; at < end - 1; at++) output[length++] = keys[at] as number;
      output[length++] = FIELD_END;
      if (tags) output[length++] = TAG_NUMBER;
      length = putCount(output, length, counts[id] as number);
      output[length++] = ROW_END;
      rowCount++;
    }
    if (rowCount > 0) yield { cells: output.subarray(0, length), rowCount };
  }

  close(): void {
    this.space.close();
  }

  private identify(cells: Uint8Array, count: number): Int32Array {
    const first = this.table.add(this.space.put(cells), count) >> 2;
    if (this.size > this.counts.length) {
      const counts = new Float64Array(this.size * 2);
      counts.set(this.counts);
      this.counts = counts;
    }
    return this.space.machine.words.subarray(first, first + count);
  }
}

/** The indexes of `counts`, from the highest down. A counting sort, as even millions of keys have few distinct counts. */
function rank(counts: Float64Array): Int32Array {
  const buckets = new Map<number, { size: number; next: number }>();
  for (const count of counts) {
    const bucket = buckets.get(count);
    if (bucket) bucket.size++;
    else buckets.set(count, { size: 1, next: 0 });
  }
  let taken = 0;
  for (const [, bucket] of [...buckets].sort(([a], [b]) => b - a)) {
    bucket.next = taken;
    taken += bucket.size;
  }
  const order = new Int32Array(counts.length);
  for (let id = 0; id < counts.length; id++)
    order[(buckets.get(counts[id] as number) as { next: number }).next++] = id;
  return order;
}

function putCount(output: Uint8Array, start: number, count: number): number {
  let end = start + 1;
  for (let power = 10; power <= count; power *= 10) end++;
  for (let at = end - 1, rest = count; at >= start; at--, rest = Math.floor(rest / 10))
    output[at] = ZERO + (rest % 10);
  return end;
}
