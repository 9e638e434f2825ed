import { ROW_END } from "../../assembly/contract.js";
import { Region } from "../machine.js";
import type { CellOutput } from "./cell-output.js";
import { KeyTable } from "./key-table.js";
import { withRoom } from "./lists.js";
import type { Cells } from "./rows.js";
import type { KeyTypes } from "./value-form.js";
import type { Span, Workspace } from "./workspace.js";

/** Besides its text, what a key takes of its table. */
const TABLE_PER_KEY = 32;
const MERGED_BYTES = 2 ** 14;

/** Distinct rows as cells, in order of first sight, and how often each was seen. */
export interface KeyCounts {
  keys: Uint8Array;
  counts: Float64Array;
}

/** Numbers groups by their keys, from 0 in order of first sight, and counts the rows of each. */
export class Groups {
  counts = new Float64Array(1024);
  private readonly table: KeyTable;
  private readonly mergedIds = new Region();

  constructor(
    private readonly space: Workspace,
    types?: KeyTypes,
  ) {
    this.table = new KeyTable(space, types);
  }

  get size(): number {
    return this.table.size;
  }

  /** About the memory that the keys have taken. Their regions leave twice their size behind as they grow. */
  get room(): number {
    return (this.table.bound(this.size) + this.size * TABLE_PER_KEY) * 3;
  }

  /** Returns the address of the group of each key, valid until the next call. It counts nothing. */
  identify(keys: Span, count: number): number {
    const ids = this.table.add(keys, count);
    this.counts = withRoom(this.counts, this.size);
    return ids;
  }

  /** As `identify`, and counts a row for each key. */
  add(keys: Span, count: number): number {
    const at = this.identify(keys, count);
    const { counts } = this;
    const ids = this.space.wordsAt(at, count);
    for (let row = 0; row < count; row++) (counts[ids[row] as number] as number)++;
    return at;
  }

  /** Gives the groups so far, and starts again. */
  take(): KeyCounts {
    const part = { keys: this.table.cells().slice(), counts: this.counts.slice(0, this.size) };
    this.counts.fill(0, 0, this.size);
    this.table.clear();
    return part;
  }

  /** Adds what was taken from the next part of the input. Returns the address of the group of each of its keys. */
  merge(part: KeyCounts): number {
    const { space } = this;
    const at = space.reserve(this.mergedIds, part.counts.length * 4);
    for (const { cells, rowCount, first } of fewAtATime(part.keys)) {
      const own = this.identify(space.put(cells), rowCount);
      space.machine.bytes.copyWithin(at + first * 4, own, own + rowCount * 4);
    }
    const { counts } = this;
    const ids = this.space.wordsAt(at, part.counts.length);
    for (let key = 0; key < ids.length; key++)
      (counts[ids[key] as number] as number) += part.counts[key] as number;
    return at;
  }

  /** A way to add the key of a group to `output`. It is valid until the workspace is used again. */
  keyWriter(output: CellOutput): (id: number) => void {
    const { table } = this;
    const keys = table.cells();
    return (id) => output.addCells(keys, table.bound(id), table.bound(id + 1) - 1);
  }
}

/**
 * Cuts the keys of a part into small pieces, each with the index of its first key. A table makes room as if every key
 * that it is given were new, so a whole part could fail where its rows, read on one thread, would fit.
 */
export function* fewAtATime(keys: Uint8Array): Generator<Cells & { first: number }> {
  for (let start = 0, first = 0; start < keys.length; ) {
    const end = keys.indexOf(ROW_END, Math.min(start + MERGED_BYTES, keys.length - 1)) + 1;
    const cells = keys.subarray(start, end);
    const rowCount = countRows(cells);
    yield { cells, rowCount, first };
    start = end;
    first += rowCount;
  }
}

function countRows(cells: Uint8Array): number {
  let count = 0;
  for (let at = 0; at < cells.length; at++) count += +(cells[at] === ROW_END);
  return count;
}
