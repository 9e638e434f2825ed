import { ROW_END } from "../../assembly/contract.js";
import { CellOutput } from "../cells/cell-output.js";
import { Groups } from "../cells/groups.js";
import { KeyTable } from "../cells/key-table.js";
import { withRoom } from "../cells/lists.js";
import { type Cells, toStrings } from "../cells/rows.js";
import { type ColumnList, Workspace } from "../cells/workspace.js";

/** An entry of the list of rows has the row before it in its group, its heading, and where its values start and end. */
const ENTRY = 4;

/**
 * Turns a long table into a wide one. Each row that it gets has `keys` fields, then a heading, and then some values.
 * No two rows have the same key and heading. Throws an `OutOfRoomError`.
 */
export class Spreader {
  private readonly space = new Workspace();
  private readonly groups = new Groups(this.space);
  private readonly headings = new KeyTable(this.space);
  private readonly columns: Record<"key" | "heading" | "values", ColumnList>;
  private values = new Uint8Array(0);
  private length = 0;
  /** Entries count from 1, so that 0 ends a group's chain. */
  private entries = new Float64Array(0);
  private entryCount = 1;
  private lastEntries = new Int32Array(1);

  /** `fillers` has an item for each value: what a group gets under a heading for which it has no row. */
  constructor(
    private readonly keys: number,
    private readonly fillers: readonly (0 | null)[],
  ) {
    const range = (first: number, length: number) =>
      this.space.putColumns(Array.from({ length }, (_, index) => first + index));
    this.columns = { key: range(0, keys), heading: range(keys, 1), values: range(keys + 1, fillers.length) };
  }

  get headingCount(): number {
    return this.headings.size;
  }

  push(rows: Cells): void {
    const { space, columns } = this;
    const { rowCount } = rows;
    space.hold(rows);
    const ids = this.keys > 0 ? this.groups.identify(space.select(columns.key), rowCount) : undefined;
    const headings = this.headings.add(space.select(columns.heading), rowCount);
    const { at, length } = space.select(columns.values);
    this.values = withRoom(this.values, this.length + length);
    this.values.set(space.view(at, length), this.length);
    this.entries = withRoom(this.entries, (this.entryCount + rowCount) * ENTRY);
    this.lastEntries = withRoom(this.lastEntries, this.groups.size);
    const { entries, lastEntries, values } = this;
    const { words } = space.machine;
    for (let row = 0; row < rowCount; row++) {
      const id = ids === undefined ? 0 : (words[(ids >> 2) + row] as number);
      const entry = this.entryCount * ENTRY;
      entries[entry] = lastEntries[id] as number;
      entries[entry + 1] = words[(headings >> 2) + row] as number;
      entries[entry + 2] = this.length;
      while (values[this.length] !== ROW_END) this.length++;
      entries[entry + 3] = this.length++;
      lastEntries[id] = this.entryCount++;
    }
  }

  /** The headings, in order of first sight. */
  headingTexts(): string[] {
    return toStrings(this.headings.cells()).map(([text = ""]) => text);
  }

  /** A row for each key, in order of first sight: the key, and then the values under each heading. */
  rows(): Generator<Cells> {
    const { entries, values, lastEntries, fillers } = this;
    const output = new CellOutput();
    const addKey = this.keys > 0 ? this.groups.keyWriter(output) : undefined;
    const byHeading = new Int32Array(this.headingCount);
    return output.rows(addKey ? this.groups.size : Math.min(this.headingCount, 1), (id) => {
      addKey?.(id);
      byHeading.fill(0);
      for (let entry = lastEntries[id] as number; entry !== 0; entry = entries[entry * ENTRY] as number)
        byHeading[entries[entry * ENTRY + 1] as number] = entry;
      for (const entry of byHeading) {
        if (entry === 0) for (const filler of fillers) output.addNumber(filler);
        else
          output.addCells(values, entries[entry * ENTRY + 2] as number, entries[entry * ENTRY + 3] as number);
      }
    });
  }

  close(): void {
    this.space.close();
  }
}
