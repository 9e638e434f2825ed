import { Pairing } from "./pairing.js";
import type { Rows } from "./rows.js";
import { Workspace } from "./workspace.js";

/** Puts the same fields after each row. Shorter rows are filled up to `width`; a longer one is a `WideRowError`. */
export class Appender {
  private readonly space = new Workspace();
  private readonly pairing: Pairing;
  private readonly tail: number;

  constructor(width: number, fields: readonly string[]) {
    this.pairing = new Pairing(this.space, width);
    this.tail = this.pairing.makeTail(fields);
  }

  push(rows: Rows): Iterable<Rows> {
    this.space.hold(rows);
    return this.pairing.pair(rows, (tails) => tails.fill(this.tail));
  }

  close(): void {
    this.space.close();
  }
}
