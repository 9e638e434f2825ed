import { ROWS } from "../../assembly/contract.js";
import { Region } from "../machine.js";
import type { Rows } from "./rows.js";
import type { Workspace } from "./workspace.js";

/** Picks some of the held rows, which keep their places. */
export class RowPicker {
  private readonly marks = new Region();
  private readonly list = new Region();
  private readonly output = new Region();

  constructor(private readonly space: Workspace) {}

  /** `choose` gives each of `rows`, which are held, a 1 to keep it or a 0. It must not make the memory grow. */
  pick(rows: Rows, choose: (marks: Uint8Array) => void): Rows {
    const { space } = this;
    const marks = space.reserve(this.marks, rows.rowCount);
    const list = space.reserve(this.list, rows.rowCount * 4);
    const output = space.reserve(this.output, rows.cells.length);
    choose(space.view(marks, rows.rowCount));
    const length = space.kernels.pickRows(marks, 1, list, output);
    const placeOf = (index: number) => rows.placeOf(space.machine.words[(list >> 2) + index] as number);
    return { cells: space.view(output, length), rowCount: space.machine.report(ROWS), placeOf };
  }
}
