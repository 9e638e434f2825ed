import { FIELD_END, FIRST_TAG, NO_FIELDS } from "../../assembly/contract.js";
import type { WriteError } from "../errors.js";
import { Region } from "../machine.js";
import { ParsedBatch } from "../read/batch.js";
import type { Column, Notation } from "../values/columns.js";
import { ObjectBuilder, type ObjectGroup } from "../values/object-builder.js";
import { PendingRows } from "../write/pending-rows.js";
import { RawCell } from "../write/raw-cell.js";
import { type Rows, textOfCell } from "./rows.js";
import { type ColumnList, Workspace } from "./workspace.js";

/** Where the values that are added for each row go. */
export interface Splice {
  /** How many fields a row has before. */
  readonly width: number;
  /** The columns that the first values replace, in rising order. Further values go after the row. */
  readonly replaced: readonly number[];
}

/**
 * Shows some columns of rows to JavaScript as objects, and then gives back chosen rows, or rows with new values.
 * The other columns are never decoded. The rows that it gives are views, each valid until the editor is used again.
 */
export class RowEditor {
  private readonly space = new Workspace();
  private readonly shown: ColumnList;
  private readonly replaced: ColumnList;
  private readonly builder: ObjectBuilder;
  private readonly batch = new ParsedBatch(this.space.machine);
  private readonly values = new PendingRows(this.space.machine, 0);
  private readonly list = new Region();
  private readonly output = new Region();
  private rows!: Rows;
  private valuesTaken = 0;

  constructor(
    columns: readonly Column[],
    notation: Notation & { readonly tags?: boolean | undefined },
    private readonly splice: Splice = { width: 0, replaced: [] },
  ) {
    this.shown = this.space.putColumns(columns.map(({ index }) => index));
    this.replaced = this.space.putColumns(splice.replaced);
    this.builder = new ObjectBuilder(
      columns.map((column, index) => ({ ...column, index })),
      notation,
    );
  }

  /** Takes the next rows, and gives their objects a few at a time. */
  hold(rows: Rows): Iterable<ObjectGroup> {
    const { space, batch } = this;
    this.rows = rows;
    space.hold(rows);
    if (this.splice.width > 0) space.refuseWider(rows, this.splice.width);
    if (this.shown.count === 0)
      return [{ objects: Array.from({ length: rows.rowCount }, () => ({})), first: 0, hasFaults: false }];
    const { at, length } = space.select(this.shown);
    batch.region.at = at;
    batch.length = length;
    batch.rowCount = rows.rowCount;
    return this.builder.build(batch);
  }

  /**
   * Adds the first `size` values, which are those of the next rows, `width` for each. For a value that no cell can
   * hold, it throws a `WriteError` and adds nothing.
   */
  addValues(values: readonly unknown[], size: number, width: number): void {
    if (size > 0) this.values.addValues(values, size, width);
  }

  /**
   * The held rows from `first` on, with the values that were added since the last call. A `failure` is about the row
   * after them, and nothing more can be added then.
   */
  takeSpliced(first: number): { rows: Rows; failure: WriteError | undefined } {
    const { space, values, rows, replaced } = this;
    const { width } = this.splice;
    const valueBytes = values.take();
    const { failure } = values;
    const rowCount = (failure ? failure.row - 1 : values.rowCount) - this.valuesTaken;
    this.valuesTaken += rowCount;
    const output = space.reserve(this.output, rows.cells.length + valueBytes + rowCount * width);
    const { at } = values.cells;
    const length = space.kernels.spliceRows(first, rowCount, width, replaced.at, replaced.count, at, output);
    const placeOf = (index: number) => rows.placeOf(first + index);
    return { rows: { cells: space.view(output, length), rowCount, placeOf }, failure };
  }

  /** The held rows at these indexes, none of which may come twice. */
  pick(indexes: readonly number[]): Rows {
    const { space, rows } = this;
    const list = space.reserve(this.list, indexes.length * 4);
    const output = space.reserve(this.output, rows.cells.length);
    space.machine.words.set(indexes, list >> 2);
    const length = space.kernels.copyRows(list, indexes.length, output);
    const placeOf = (index: number) => rows.placeOf(indexes[index] as number);
    return { cells: space.view(output, length), rowCount: indexes.length, placeOf };
  }

  /** The cells of one held row. */
  cellsAt(index: number): RawCell[] {
    return rawCellsOf(this.space.rowAt(index));
  }

  close(): void {
    this.space.close();
  }
}

/** The cells of one whole row, in a form that a `CellBuilder` writes back exactly. */
function rawCellsOf(row: Uint8Array): RawCell[] {
  const cells: RawCell[] = [];
  for (let start = 0, at = 0; at < row.length; at++) {
    if ((row[at] as number) < FIELD_END) continue;
    const first = row[start] as number;
    const tag = first >= FIRST_TAG && first < NO_FIELDS ? first : 0;
    cells.push(new RawCell(tag, textOfCell(row.subarray(start, at))));
    start = at + 1;
  }
  return cells;
}
