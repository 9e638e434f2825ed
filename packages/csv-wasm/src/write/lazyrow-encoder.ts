import { CellIndex } from "../cell-index.js";
import { type Machine, Region } from "../machine.js";
import type { CellEncoder, Cells } from "./encoder.js";

/** Writes lazyrow bytes. */
export class LazyRowEncoder implements CellEncoder {
  private readonly index = new CellIndex();
  private readonly output = new Region();

  constructor(private readonly machine: Machine) {}

  encode({ at, length }: Cells): Uint8Array[] {
    const { machine, index } = this;
    index.build(machine, at, length);
    const output = machine.reserve(this.output, length + index.fieldCount * 3 + index.rowCount * 8);
    const written = machine.kernels.writeLazyRows(at, index.starts.at, index.rows.at, index.rowCount, output);
    return [machine.bytes.subarray(output, output + written)];
  }
}
