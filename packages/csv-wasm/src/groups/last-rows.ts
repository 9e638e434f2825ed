import { Groups } from "../cells/groups.js";
import type { Cells } from "../cells/rows.js";
import type { KeyTypes } from "../cells/value-form.js";
import { type ColumnList, Workspace } from "../cells/workspace.js";
import { KeptRows } from "./kept-rows.js";

/** Holds the last row for each key. Throws an `OutOfRoomError`. */
export class LastRows {
  private readonly space = new Workspace();
  private readonly groups: Groups;
  private readonly kept = new KeptRows(this.space);
  private readonly by: ColumnList;

  constructor(by: readonly number[], types?: KeyTypes) {
    this.groups = new Groups(this.space, types);
    this.by = this.space.putColumns(by);
  }

  push(rows: Cells): [] {
    const { space, groups } = this;
    space.hold(rows);
    const ids = groups.identify(space.select(this.by), rows.rowCount);
    this.kept.keep(rows, ids, groups.size, groups.room);
    return [];
  }

  /** The rows that are left, in the order of the input. */
  rows(): Generator<Cells> {
    return this.kept.rows();
  }

  /** Gives the rows so far, and starts again. */
  take(): Cells[] {
    const part = Array.from(this.rows(), ({ cells, rowCount }) => ({ cells: cells.slice(), rowCount }));
    this.groups.take();
    this.kept.clear();
    return part;
  }

  /** Adds what was taken from the next part of the input. */
  merge(part: readonly Cells[]): void {
    for (const rows of part) this.push(rows);
  }

  close(): void {
    this.space.close();
  }
}
