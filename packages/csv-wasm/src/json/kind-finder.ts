import { Machine, Region } from "../machine.js";
import type { Notation } from "../values/columns.js";
import { useNotation } from "../write/json-encoder.js";

/** Finds the kinds of values that each column holds, for `typeOfKinds`. It reads no value that it need not. */
export class KindFinder {
  private readonly machine = Machine.acquire();
  private readonly cells = new Region();
  private readonly found: number;

  constructor(
    private readonly columns: number,
    notation: Notation,
  ) {
    this.found = this.machine.reserve(new Region(), columns);
    this.machine.bytes.fill(0, this.found, this.found + columns);
    useNotation(this.machine, notation);
  }

  /** For each column, the kinds so far joined with OR. A view, to which other kinds may be joined. */
  get kinds(): Uint8Array {
    return this.machine.bytes.subarray(this.found, this.found + this.columns);
  }

  /** Takes the `cells` of a batch. */
  add(cells: Uint8Array): void {
    const at = this.machine.reserve(this.cells, cells.length);
    this.machine.bytes.set(cells, at);
    this.machine.kernels.joinKinds(at, at + cells.length, this.found, this.columns);
  }

  /** Frees the WebAssembly instance for another stream. Call it once. */
  close(): void {
    this.machine.release();
  }
}
