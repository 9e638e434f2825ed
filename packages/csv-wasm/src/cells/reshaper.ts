import { MISSING_COLUMN } from "../../assembly/cells/contract.js";
import { OUTPUT_WINDOW } from "../write/encoder.js";
import type { Rows } from "./rows.js";
import { type ColumnList, Workspace } from "./workspace.js";

/** The index of a column that no row has, and that is therefore empty. */
export const LACKING = 2 ** 30;

/** Gives rows the listed columns, in that order. A field that a row lacks is empty. */
export class Reshaper {
  private readonly space = new Workspace();
  private readonly columns: ColumnList;

  /**
   * With `width`, a value past that many fields is a `WideRowError` rather than left out. With `lacking: "missing"`,
   * the cells of a `LACKING` column are tagged as missing.
   */
  constructor(
    columns: readonly number[],
    private readonly width?: number,
    { lacking }: { lacking?: "empty" | "missing" | undefined } = {},
  ) {
    const filler = lacking === "missing" ? MISSING_COLUMN : LACKING;
    this.columns = this.space.putColumns(columns.map((column) => (column === LACKING ? filler : column)));
  }

  *push(rows: Rows): Generator<Rows> {
    const { space, columns } = this;
    space.hold(rows);
    if (this.width !== undefined) space.refuseWider(rows, this.width);
    const step = Math.ceil(OUTPUT_WINDOW / columns.count);
    for (let first = 0; first < rows.rowCount; first += step) {
      const rowCount = Math.min(step, rows.rowCount - first);
      const { at, length } = space.select(columns, first, rowCount);
      yield { cells: space.view(at, length), rowCount, placeOf: (index) => rows.placeOf(first + index) };
    }
  }

  close(): void {
    this.space.close();
  }
}
