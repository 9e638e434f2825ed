import { FIELDS, ROWS, WIDE_FIELDS } from "../assembly/contract.js";
import { type Machine, Region } from "./machine.js";

/** The lists that assembly/index-cells.ts describes, in a machine's memory. */
export class CellIndex {
  readonly starts = new Region();
  readonly rows = new Region();
  readonly wide = new Region();
  fieldCount = 0;
  rowCount = 0;
  wideCount = 0;

  build(machine: Machine, cells: number, length: number, skipsTags = false): void {
    const starts = machine.reserve(this.starts, length * 4 + 4);
    const rows = machine.reserve(this.rows, length * 4 + 4);
    const wide = machine.reserve(this.wide, length * 2 + 4);
    machine.kernels.indexCells(cells, cells + length, starts, rows, wide, skipsTags ? 1 : 0);
    this.fieldCount = machine.report(FIELDS);
    this.rowCount = machine.report(ROWS);
    this.wideCount = machine.report(WIDE_FIELDS);
  }
}
