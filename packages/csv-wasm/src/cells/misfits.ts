import { AT_FIELD, AT_ROW, FOUND } from "../../assembly/contract.js";
import type { Rows } from "./rows.js";
import type { Workspace } from "./workspace.js";

const LONGEST_EXAMPLE = 200;

/** Values that are neither empty nor numbers: how many, and the first. */
export interface Misfit {
  count: number;
  column: number;
  text: string;
  row: number;
  line: number;
  /** The name of the input, where the place of its rows or their `Shift` has one. */
  file?: string | undefined;
}

/** How many rows and lines come before a part of an input. */
export interface Shift {
  rows: number;
  lines: number;
  file?: string | undefined;
}

/** Keeps count of the values that were wanted as numbers, and are none. */
export class Misfits {
  found: Misfit | undefined = undefined;

  /** Adds what the last kernel reported of `rows`, which are held. */
  note(space: Workspace, rows: Rows): void {
    const { machine } = space;
    const count = machine.report(FOUND);
    if (count === 0) return;
    if (this.found) this.found.count += count;
    else {
      const [index, column] = [machine.report(AT_ROW), machine.report(AT_FIELD)];
      const text = space.textAt(index, column).slice(0, LONGEST_EXAMPLE);
      this.found = { ...rows.placeOf(index), count, column, text };
    }
  }

  /** Gives what was found, and starts again. */
  take(): Misfit | undefined {
    const { found } = this;
    this.found = undefined;
    return found;
  }

  /** Adds what was taken from the next part of the input. */
  merge(other: Misfit | undefined, { rows, lines, ...more }: Shift): void {
    if (!other) return;
    if (this.found) this.found.count += other.count;
    else this.found = { ...other, ...more, row: other.row + rows, line: other.line + lines };
  }
}
