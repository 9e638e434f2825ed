import { checkFunction } from "../engine/arguments/checks.js";
import type { Terminal } from "../engine/protocol/protocol.js";
import type { IndexedSink, Run, RunSink } from "../engine/protocol/run.js";
import { type Awaitable, isThenable } from "../engine/protocol/thenable.js";
import { Consumer } from "../engine/stages/consumer.js";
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

class Reduce<T, A> extends Consumer<T, A> implements RunSink<T>, IndexedSink<T> {
  private index = 0;

  constructor(
    private readonly fn: Reducer<T, A>,
    private accumulator: A,
  ) {
    super();
  }

  push(item: T): boolean {
    return this.pushAt(item, this.index++);
  }

  pushAt(item: T, index: number): boolean {
    const { fn } = this;
    try {
      const next = fn(this.accumulator, item, index);
      return typeof next === "object" && isThenable(next) ? this.keepLater(next) : this.keep(next);
    } catch (error) {
      return this.fail(error);
    }
  }

  pushRun(run: Run<T>): boolean {
    const { items } = run;
    const { fn } = this;
    const offset = this.index - run.index;
    let { accumulator } = this;
    let at = run.index;
    try {
      while (at < run.stop && at < items.length) {
        const item = items[at] as Awaitable<T>;
        if (typeof item === "object" && isThenable(item)) break;
        const next = fn(accumulator, item, offset + at++);
        if (typeof next === "object" && isThenable(next)) return this.keepLater(next);
        accumulator = next;
      }
      return this.keep(accumulator);
    } catch (error) {
      return this.fail(error);
    } finally {
      run.index = at;
      this.index = offset + at;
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
