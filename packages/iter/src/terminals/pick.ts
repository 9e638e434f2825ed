import { checkCount } from "../engine/arguments/checks.js";
import type { Terminal } from "../engine/protocol/protocol.js";
import { Consumer } from "../engine/stages/consumer.js";

/** The first item, or undefined if there is none. Closes the source. */
export function first<T>(): Terminal<T, T | undefined> {
  return nth(0);
}

/** The item at `index`, counted from 0, or undefined if there are too few. Closes the source. */
export function nth<T>(index: number): Terminal<T, T | undefined> {
  checkCount("nth: the index", index);
  return (source) => new Nth<T>(index).run(source);
}

/** The last item, or undefined if there is none. */
export function last<T>(): Terminal<T, T | undefined> {
  return (source) => new Last<T>().run(source);
}

class Nth<T> extends Consumer<T, T | undefined> {
  constructor(private left: number) {
    super();
  }

  push(item: T): boolean {
    return this.left-- > 0 || this.finish(item);
  }

  end(): void {
    this.finish(undefined);
  }
}

class Last<T> extends Consumer<T, T | undefined> {
  private item: T | undefined = undefined;

  push(item: T): boolean {
    this.item = item;
    return true;
  }

  end(): void {
    this.finish(this.item);
  }
}
