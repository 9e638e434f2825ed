import { TAIL_LENGTH, TAIL_START } from "../../assembly/cells/contract.js";
import { CONSUMED, FIELD_END, ROWS, TAG_NULL } from "../../assembly/contract.js";
import { Region } from "../machine.js";
import { encodeUtf8 } from "../utf8.js";
import { OUTPUT_WINDOW } from "../write/encoder.js";
import type { Rows } from "./rows.js";
import type { Workspace } from "./workspace.js";

/** Puts tails, which are further fields, after rows of one width. */
export class Pairing {
  /** No tail is longer. */
  longestTail = 0;
  private readonly tails = new Region();
  private readonly sources = new Region();
  private readonly output = new Region();

  constructor(
    private readonly space: Workspace,
    private readonly width: number,
  ) {}

  /** The address of a new tail. */
  makeTail(fields: readonly (string | null)[]): number {
    const { space } = this;
    const bytes = fields.flatMap((field) => [
      FIELD_END,
      ...(field === null ? [TAG_NULL] : encodeUtf8(field)),
    ]);
    const tail = new Uint8Array(TAIL_START + bytes.length);
    new DataView(tail.buffer).setUint32(TAIL_LENGTH, bytes.length, true);
    tail.set(bytes, TAIL_START);
    this.longestTail = Math.max(this.longestTail, bytes.length);
    return space.put(tail, new Region()).at;
  }

  /**
   * Each of `rows`, which are held, once for each tail in its chain. `choose` fills in the first tail of each row,
   * or 0. Throws a `WideRowError`.
   */
  *pair(rows: Rows, choose: (tails: Int32Array) => void): Generator<Rows> {
    const { space, width } = this;
    space.refuseWider(rows, width);
    const tails = space.reserve(this.tails, rows.rowCount * 4);
    const output = space.reserve(this.output, OUTPUT_WINDOW + rows.cells.length + width + this.longestTail);
    // Each result takes a byte of the window at least.
    const sources = space.reserve(this.sources, OUTPUT_WINDOW * 4);
    const placeOf = (index: number) => rows.placeOf(space.machine.words[(sources >> 2) + index] as number);
    choose(space.machine.words.subarray(tails / 4, tails / 4 + rows.rowCount));
    for (let first = 0; first < rows.rowCount; ) {
      const length = space.kernels.pairRows(tails, first, width, sources, output, OUTPUT_WINDOW);
      first = space.machine.report(CONSUMED);
      if (length > 0)
        yield { cells: space.view(output, length), rowCount: space.machine.report(ROWS), placeOf };
    }
  }
}
