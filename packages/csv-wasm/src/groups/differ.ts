import { NO_KEY } from "../../assembly/cells/contract.js";
import { ROW_END } from "../../assembly/contract.js";
import { CellOutput } from "../cells/cell-output.js";
import { KeyTable } from "../cells/key-table.js";
import { withRoom } from "../cells/lists.js";
import type { Cells } from "../cells/rows.js";
import type { KeyTypes } from "../cells/value-form.js";
import { type ColumnList, Workspace } from "../cells/workspace.js";

/** In place of a key's only newer row: it has several. */
const SEVERAL = -1;

/**
 * Compares the rows of an old table with those of a newer one, which it holds. A result is `added`, `removed` or
 * `changed`, and then a row. Rows of a key that the newer table repeats are compared whole, and are never `changed`.
 * Throws an `OutOfRoomError`.
 */
export class Differ {
  /** How many rows have the key of an earlier row in their table, as far as that matters, and the first such key. */
  repeated: { count: number; key: string[] } | undefined = undefined;
  private readonly space = new Workspace();
  private readonly keys: KeyTable;
  /** The distinct newer rows, whose numbers are their "contents". */
  private readonly contents: KeyTable;
  private readonly output = new CellOutput();
  private readonly columns: Record<"old" | "oldKey" | "newer" | "newerKey", ColumnList>;
  /** The content of each newer row. */
  private newerRows = new Int32Array(0);
  private newerCount = 0;
  /** For each content, how many of its rows no old row has taken. */
  private untaken = new Int32Array(0);
  /** For each key, the content of its row, or SEVERAL. */
  private contentOfKey = new Int32Array(0);

  /**
   * `old` and `newer` say where each side has the columns of a result, and `key` which of those make the key.
   * `types` says which of them are compared by value.
   */
  constructor(
    private readonly settings: Record<"old" | "newer" | "key", readonly number[]>,
    types: KeyTypes = [],
  ) {
    const { space } = this;
    const { old, newer, key } = settings;
    this.keys = new KeyTable(
      space,
      key.map((index) => types[index]),
    );
    this.contents = new KeyTable(space, types);
    const keyIn = (side: readonly number[]) => space.putColumns(key.map((index) => side[index] as number));
    this.columns = {
      old: space.putColumns(old),
      oldKey: keyIn(old),
      newer: space.putColumns(newer),
      newerKey: keyIn(newer),
    };
  }

  /** Takes rows of the newer table. All must come before the first old row. */
  addNewer(rows: Cells): void {
    const { space, columns } = this;
    const { rowCount } = rows;
    space.hold(rows);
    let nextKey = this.keys.size;
    const keysAt = this.keys.add(space.select(columns.newerKey), rowCount);
    const contents = space.wordsAt(this.contents.add(space.select(columns.newer), rowCount), rowCount);
    const keys = space.wordsAt(keysAt, rowCount);
    this.newerRows = withRoom(this.newerRows, this.newerCount + rowCount);
    this.newerRows.set(contents, this.newerCount);
    this.newerCount += rowCount;
    this.untaken = withRoom(this.untaken, this.contents.size);
    this.contentOfKey = withRoom(this.contentOfKey, this.keys.size);
    for (let row = 0; row < rowCount; row++) {
      const [key, content] = [keys[row] as number, contents[row] as number];
      (this.untaken[content] as number)++;
      this.contentOfKey[key] = key === nextKey ? content : SEVERAL;
      if (key === nextKey) nextKey++;
      else this.noteRepeat(row, this.settings.newer);
    }
  }

  /** Those of some old rows that are removed, with their old values, or changed, with their new ones. */
  compare(rows: Cells): Iterable<Cells> {
    const { space, columns, output, untaken, contentOfKey } = this;
    const { rowCount } = rows;
    space.hold(rows);
    const keysAt = this.keys.find(space.select(columns.oldKey), rowCount);
    const selected = space.select(columns.old);
    const contents = space.wordsAt(this.contents.find(selected, rowCount), rowCount);
    const keys = space.wordsAt(keysAt, rowCount);
    const cells = space.view(selected.at, selected.length);
    const addNewer = this.newerWriter();
    let [start, startRow] = [0, 0];
    const take = (content: number) => (untaken[content] as number) > 0 && (untaken[content] as number)-- > 0;
    return output.rows(rowCount, (row) => {
      if (contents[row] !== NO_KEY && take(contents[row] as number)) return false;
      const partner = keys[row] === NO_KEY ? SEVERAL : (contentOfKey[keys[row] as number] as number);
      if (partner !== SEVERAL && take(partner)) return addNewer("changed", partner);
      if (partner !== SEVERAL) this.noteRepeat(row, this.settings.old);
      for (; startRow < row; startRow++) start = cells.indexOf(ROW_END, start) + 1;
      output.addAscii(0, "removed");
      return output.addCells(cells, start, cells.indexOf(ROW_END, start));
    });
  }

  /** The newer rows that no old row has taken, in their order. */
  added(): Iterable<Cells> {
    const { newerRows, untaken } = this;
    const addNewer = this.newerWriter();
    return this.output.rows(this.newerCount, (row) => {
      const content = newerRows[row] as number;
      return (untaken[content] as number)-- > 0 && addNewer("added", content);
    });
  }

  close(): void {
    this.space.close();
  }

  private newerWriter(): (change: string, content: number) => void {
    const { contents, output } = this;
    const cells = contents.cells();
    return (change, content) => {
      output.addAscii(0, change);
      output.addCells(cells, contents.bound(content), contents.bound(content + 1) - 1);
    };
  }

  private noteRepeat(row: number, side: readonly number[]): void {
    this.repeated ??= {
      count: 0,
      key: this.settings.key.map((index) => this.space.textAt(row, side[index] as number)),
    };
    this.repeated.count++;
  }
}
