import type { Terminal } from "../engine/protocol/protocol.js";
import { Consumer } from "../engine/stages/consumer.js";

/** Gathers every item into an array. */
export function collect<T>(): Terminal<T, T[]> {
  return (source) => new Collect<T>().run(source);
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
