import {
  LINES_DONE,
  MAX_RUNS,
  NONE,
  ROWS_DONE,
  RUN_BYTES,
  RUNS,
  SEPARATOR,
} from "../../assembly/contract.js";
import { type Machine, Region } from "../machine.js";

const LF = 0x0a;
const CR = 0x0d;

/** Works out where the rows of a parser's latest batch came from, out of the runs that the kernel noted. */
export class Places {
  /** The address of the runs. */
  readonly runs: number;
  private rowCount = 0;
  private firstRow = 0;
  private lines: Float64Array | undefined = undefined;
  private badRowsAfter = 0;

  constructor(
    private readonly machine: Machine,
    private readonly quote = NONE,
  ) {
    this.runs = machine.reserve(new Region(), MAX_RUNS * RUN_BYTES);
  }

  /** Turns to a new batch. `badRowsAfter` were stepped over after its last row. */
  reset(rowCount: number, badRowsAfter: number): void {
    this.rowCount = rowCount;
    this.badRowsAfter = badRowsAfter;
    this.lines = undefined;
  }

  readonly placeOf = (index: number): { row: number; line: number } => {
    this.lines ??= this.findLines();
    return { row: this.firstRow + index, line: this.lines[index] as number };
  };

  private findLines(): Float64Array {
    const { machine, rowCount } = this;
    machine.kernels.reportPosition();
    this.firstRow = machine.report(ROWS_DONE) - this.badRowsAfter - rowCount + 1;
    const lines = new Float64Array(rowCount);
    const runCount = machine.report(RUNS);
    // Lazyrow notes no runs, as each of its rows counts as a line.
    if (runCount === 0) countUp(lines, machine.report(LINES_DONE) - this.badRowsAfter - rowCount + 1);
    const { words, doubles } = machine;
    for (let run = 0; run < runCount; run++) {
      const at = this.runs + run * RUN_BYTES;
      const own = lines.subarray(words[at / 4], run + 1 < runCount ? words[(at + RUN_BYTES) / 4] : rowCount);
      const input = words[at / 4 + 1] as number;
      const line = doubles[at / 8 + 1] as number;
      if (input === 0) countUp(own, line);
      else this.scan(own, line, input);
    }
    return lines;
  }

  /** The rows of a run are regular: a quote opens only at a field's start, or right after one closed. */
  private scan(lines: Float64Array, firstLine: number, input: number): void {
    const { quote } = this;
    const { bytes } = this.machine;
    const separator = this.machine.report(SEPARATOR);
    let line = firstLine;
    let inside = false;
    let mayOpen = true;
    lines[0] = line;
    for (let at = input, row = 1; row < lines.length; at++) {
      const byte = bytes[at];
      if (byte === quote) {
        if (inside || mayOpen) {
          mayOpen = inside;
          inside = !inside;
        }
      } else if (byte === CR || byte === LF) {
        if (byte === CR && bytes[at + 1] === LF) at++;
        line++;
        if (!inside) lines[row++] = line;
        mayOpen = true;
      } else mayOpen = byte === separator;
    }
  }
}

function countUp(lines: Float64Array, first: number): void {
  for (let index = 0; index < lines.length; index++) lines[index] = first + index;
}
