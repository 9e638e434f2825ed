import { OutOfRoomError, type Shift } from "@procflow/csv-wasm/cells";
import { TableError } from "../errors.js";
import type { Origin, Rows } from "../plan/rows.js";
import type { RunningStep } from "../plan/step.js";

/** One work in a chain. */
type Link = Pick<RunningStep, "work" | "ifFull">;

const TOO_MUCH =
  "What a step has to hold does not fit in memory. Use filter to take a part of the rows at a time.";

/** Passes each batch through all the works, before the next batch is read. */
export class Chain {
  constructor(private readonly links: readonly Link[]) {}

  /** Whether further input would change nothing. */
  get isDone(): boolean {
    return this.isDoneFrom(0);
  }

  push(rows: Rows, from = 0): Iterable<Rows | Promise<void>> {
    const link = this.links[from];
    return link ? this.passOn(from, () => link.work.push(rows)) : [rows];
  }

  /** The rows that the works have held back. */
  *end(): Generator<Rows | Promise<void>> {
    for (const [index, { work }] of this.links.entries())
      if (!this.isDoneFrom(index + 1)) yield* this.passOn(index, () => work.end?.() ?? []);
  }

  /** What each work has gathered, which it then forgets. */
  take(): unknown[] {
    return this.links.map(({ work }) => work.take?.());
  }

  /** Adds what a chain of the first of these works has gathered on the next range of the input. */
  merge(parts: readonly unknown[], before: Shift & Origin): void {
    for (const [index, part] of parts.entries()) {
      const link = this.links[index] as Link;
      try {
        link.work.merge?.(part, before);
      } catch (error) {
        throw explained(error, link);
      }
    }
  }

  close(): void {
    for (const { work } of this.links) work.close();
  }

  private *passOn(index: number, run: () => Iterable<Rows | Promise<void>>): Generator<Rows | Promise<void>> {
    const link = this.links[index] as Link;
    try {
      for (const item of run()) {
        if (item instanceof Promise) yield item;
        else if (item.rowCount > 0) yield* this.push(item, index + 1);
        if (this.isDoneFrom(index + 1)) return;
      }
    } catch (error) {
      throw explained(error, link);
    }
  }

  private isDoneFrom(first: number): boolean {
    return this.links.some(({ work }, index) => index >= first && work.isDone);
  }
}

/** Gives a lack of memory the advice that fits the step. */
export function explained(error: unknown, { ifFull = TOO_MUCH }: Pick<Link, "ifFull">): unknown {
  return error instanceof OutOfRoomError ? new TableError("out-of-memory", ifFull, { cause: error }) : error;
}
