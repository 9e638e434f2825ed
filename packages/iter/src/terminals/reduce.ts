import { checkFunction } from "../engine/arguments.js";
import { Consumer } from "../engine/consumer.js";
import type { Terminal } from "../engine/protocol.js";
import { isThenable } from "../engine/thenable.js";
import type { Reducer } from "../operators/scan.js";

/** Folds the items into one value. Without `initial` the first item starts it, and no items is a TypeError. */
export function reduce<T>(fn: Reducer<T, T>): Terminal<T, T>;
export function reduce<T, A>(fn: Reducer<T, A>, initial: A): Terminal<T, A>;
export function reduce<T, A>(fn: Reducer<T, A>, ...initial: [A?]): Terminal<T, A> {
  checkFunction("reduce: the callback", fn);
  if (initial.length > 0) return (source) => new Reduce(fn, initial[0] as A).run(source);
  const step: Reducer<T, unknown> = (sum, item, index) => (index === 0 ? item : fn(sum as A, item, index));
  return async (source) => {
    const result = await new Reduce(step, EMPTY).run(source);
    if (result === EMPTY) throw new TypeError("reduce: there are no items. Pass an initial value.");
    return result as A;
  };
}

const EMPTY: unknown = Symbol("empty");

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
