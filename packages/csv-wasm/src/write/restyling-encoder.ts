import type { Machine } from "../machine.js";
import type { CellEncoder, Cells } from "./encoder.js";

/** Gives tagged numbers a decimal comma, or takes the time from tagged dates, or both. It changes the cells in place. */
export class RestylingEncoder implements CellEncoder {
  constructor(
    private readonly machine: Machine,
    private readonly usesComma: boolean,
    private readonly dropsTime: boolean,
    private readonly next: CellEncoder,
  ) {}

  encode({ at, length, rowsBefore }: Cells): Iterable<Uint8Array> {
    const end = this.machine.kernels.restyle(at, at + length, Number(this.usesComma), Number(this.dropsTime));
    return this.next.encode({ at, length: end - at, rowsBefore });
  }
}
