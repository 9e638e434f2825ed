import { checkFunction } from "../engine/arguments/checks.js";
import type { Terminal } from "../engine/protocol/protocol.js";
import { Consumer } from "../engine/stages/consumer.js";
import { filter } from "../operators/filter.js";

/** Counts the items, or those that pass `predicate`. */
export function count<T>(predicate?: (item: T, index: number) => unknown): Terminal<T, number> {
  if (predicate === undefined) return (source) => new Count().run(source);
  checkFunction("count: the callback", predicate);
  return (source) => new Count().run(filter(predicate)(source));
}

class Count extends Consumer<unknown, number> {
  private count = 0;

  push(): boolean {
    this.count++;
    return true;
  }

  end(): void {
    this.finish(this.count);
  }
}
