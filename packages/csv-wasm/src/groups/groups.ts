import { KeyTable } from "../cells/key-table.js";
import type { Span, Workspace } from "../cells/workspace.js";
import type { CellOutput } from "./cell-output.js";
import { withRoom } from "./lists.js";

/** Besides its text, what a key takes of its table. */
const TABLE_PER_KEY = 32;

/** Distinct rows as cells, in order of first sight, and how often each was seen. */
export interface KeyCounts {
  keys: Uint8Array;
  counts: Float64Array;
}

/** Numbers groups by their keys, from 0 in order of first sight, and counts the rows of each. */
export class Groups {
  counts = new Float64Array(1024);
  private readonly table: KeyTable;

  constructor(private readonly space: Workspace) {
    this.table = new KeyTable(space);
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
    const at = this.identify(this.space.put(part.keys), part.counts.length);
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
