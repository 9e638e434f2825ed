import { Consumer } from "../engine/consumer.js";
import type { Terminal } from "../engine/protocol.js";
import { type Awaitable, isThenable } from "../engine/thenable.js";

type Reducer<T, A> = (accumulator: A, item: T, index: number) => Awaitable<A>;

/** Folds the items into one value, starting from `initial`. */
export function reduce<T, A>(fn: Reducer<T, A>, initial: A): Terminal<T, A> {
  return (source) => new Reduce(fn, initial).run(source);
}

class Reduce<T, A> extends Consumer<T, A> {
  private index = 0;

  constructor(
    private readonly fn: Reducer<T, A>,
    private accumulator: A,
  ) {
    super();
  }

  push(item: T): boolean {
    const { fn } = this;
    try {
      const next = fn(this.accumulator, item, this.index++);
      return isThenable(next) ? this.keepLater(next) : this.keep(next);
    } catch (error) {
      return this.fail(error);
    }
  }

  end(): void {
    this.finish(this.accumulator);
  }

  private keep(value: A): true {
    this.accumulator = value;
    return true;
  }

  private keepLater(next: PromiseLike<A>): false {
    return this.after(next, (value) => this.keep(value));
  }
}
