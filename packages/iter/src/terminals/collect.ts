import { badArgument } from "../engine/arguments/checks.js";
import type { Terminal } from "../engine/protocol/protocol.js";
import { Consumer } from "../engine/stages/consumer.js";

/** Gathers every item into an array. */
export function collect<T>(): Terminal<T, T[]> {
  return (source) => new Collect<T>().run(source);
}

/** Joins the items into one string, as `Array.prototype.join` does. */
export function join<T>(separator = ","): Terminal<T, string> {
  if (typeof separator !== "string") throw badArgument("join: the separator", "a string", separator);
  return (source) => collect<T>()(source).then((items) => items.join(separator));
}

class Collect<T> extends Consumer<T, T[]> {
  private readonly items: T[] = [];

  push(item: T): boolean {
    this.items.push(item);
    return true;
  }

  end(): void {
    this.finish(this.items);
  }
}
