import type { Cells } from "../cells/rows.js";
import { Workspace } from "../cells/workspace.js";
import { Region } from "../machine.js";
import { KeptRows } from "./kept-rows.js";

/**
 * Holds a uniform sample of `size` rows, as a reservoir: row number n replaces a random one with the chance size / n.
 * The sample depends only on the seed and on the number of rows. Throws an `OutOfRoomError`.
 */
export class Sampler {
  private readonly space = new Workspace();
  private readonly kept = new KeptRows(this.space);
  private readonly ids = new Region();
  private readonly state = new Int32Array(4);
  private seen = 0;

  /** `seed` is a safe integer. */
  constructor(
    private readonly size: number,
    seed: number,
  ) {
    this.state.set([0, seed, Math.floor(seed / 2 ** 32), 1]);
    // Seeds that are near each other give unrelated numbers only after some rounds.
    for (let round = 0; round < 20; round++) nextWord(this.state);
  }

  push(rows: Cells): [] {
    const { space, size, state } = this;
    const at = space.reserve(this.ids, rows.rowCount * 4);
    const ids = space.wordsAt(at, rows.rowCount);
    let { seen } = this;
    let keepsAny = false;
    for (let row = 0; row < ids.length; row++, seen++) {
      const place = seen < size ? seen : Math.floor(nextFraction(state) * (seen + 1));
      ids[row] = place < size ? place : -1;
      keepsAny ||= place < size;
    }
    this.seen = seen;
    if (keepsAny) {
      space.hold(rows);
      this.kept.keep(rows, at, Math.min(seen, size));
    }
    return [];
  }

  /** The sample, in the order of the input. */
  rows(): Generator<Cells> {
    return this.kept.rows();
  }

  close(): void {
    this.space.close();
  }
}

/** From 0 to below 1, in 53 bits. */
function nextFraction(state: Int32Array): number {
  return ((nextWord(state) >>> 6) * 2 ** 27 + (nextWord(state) >>> 5)) / 2 ** 53;
}

/** The generator SFC32, whose state is three words and a counter. */
function nextWord(state: Int32Array): number {
  const b = state[1] as number;
  const c = state[2] as number;
  const word = ((state[0] as number) + b + (state[3] as number)++) | 0;
  state[0] = b ^ (b >>> 9);
  state[1] = c + (c << 3);
  state[2] = ((c << 21) | (c >>> 11)) + word;
  return word;
}
