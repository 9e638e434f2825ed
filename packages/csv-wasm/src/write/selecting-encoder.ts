import { CellIndex } from "../cell-index.js";
import { type Machine, Region } from "../machine.js";
import { type CellEncoder, type Cells, OUTPUT_WINDOW } from "./encoder.js";

/** Hands another encoder the chosen fields of each row. */
export class SelectingEncoder implements CellEncoder {
  private readonly index = new CellIndex();
  private readonly columns = new Region();
  private readonly selected = new Region();
  private readonly count: number;
  /** The most times that any one field is chosen, at worst. */
  private readonly copies: number;

  constructor(
    private readonly machine: Machine,
    columns: readonly number[],
    private readonly next: CellEncoder,
  ) {
    this.count = columns.length;
    this.copies = columns.length - new Set(columns).size + 1;
    const at = machine.reserve(this.columns, columns.length * 4);
    machine.words.set(columns, at / 4);
  }

  *encode({ at, length, rowsBefore }: Cells): Generator<Uint8Array> {
    const { machine, index, count } = this;
    index.build(machine, at, length);
    const step = Math.ceil(OUTPUT_WINDOW / count);
    for (let row = 0; row < index.rowCount; row += step) {
      const rows = Math.min(step, index.rowCount - row);
      const output = machine.reserve(this.selected, length * this.copies + rows * count);
      const written = machine.kernels.selectFields(
        at,
        index.starts.at,
        index.rows.at + row * 4,
        rows,
        this.columns.at,
        count,
        output,
      );
      yield* this.next.encode({ at: output, length: written, rowsBefore: rowsBefore + row });
    }
  }
}
