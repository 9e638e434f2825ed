import type { Machine } from "../machine.js";
import type { CellEncoder, Cells } from "./encoder.js";

/** Hands another encoder the text of tagged cells. It changes the cells in place. */
export class UntaggingEncoder implements CellEncoder {
  /** With `keepsNulls`, nulls and missing values keep their tags, for a dialect that has a way to write them. */
  constructor(
    private readonly machine: Machine,
    private readonly keepsNulls: boolean,
    private readonly next: CellEncoder,
  ) {}

  encode({ at, length, rowsBefore }: Cells): Iterable<Uint8Array> {
    const end = this.machine.kernels.dropTags(at, at + length, Number(this.keepsNulls));
    return this.next.encode({ at, length: end - at, rowsBefore });
  }
}
