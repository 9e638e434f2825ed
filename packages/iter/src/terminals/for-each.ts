import { checkFunction } from "../engine/arguments/checks.js";
import type { Terminal } from "../engine/protocol/protocol.js";
import { isThenable } from "../engine/protocol/thenable.js";
import { Consumer } from "../engine/stages/consumer.js";

/** Calls `fn` for each item. A promise is awaited before the next item starts. */
export function forEach<T>(fn: (item: T, index: number) => unknown): Terminal<T, void> {
  checkFunction("forEach: the callback", fn);
  return (source) => new ForEach(fn).run(source);
}

class ForEach<T> extends Consumer<T, void> {
  private index = 0;

  constructor(private readonly fn: (item: T, index: number) => unknown) {
    super();
  }

  push(item: T): boolean {
    const { fn } = this;
    try {
      const result = fn(item, this.index++);
      return !isThenable(result) || this.after(result, goOn);
    } catch (error) {
      return this.fail(error);
    }
  }

  end(): void {
    this.finish();
  }
}

const goOn = () => true;
