import { checkFunction } from "../engine/arguments/checks.js";
import type { Sink, Source, Transformer } from "../engine/protocol/protocol.js";
import type { IndexedSink, Run, RunSink } from "../engine/protocol/run.js";
import { type Awaitable, andThen, isThenable } from "../engine/protocol/thenable.js";
import { Stage, selector } from "../engine/stages/stage.js";

/** Keeps the items for which `predicate` gives something truthy, or a promise of it. */
export function filter<T, S extends T>(predicate: (item: T, index: number) => item is S): Transformer<T, S>;
export function filter<T>(predicate: (item: T, index: number) => unknown): Transformer<T, T>;
export function filter<T>(predicate: (item: T, index: number) => unknown): Transformer<T, T> {
  checkFunction("filter: the callback", predicate);
  return selector((source, sink) => new FilterStage(source, sink, predicate));
}

/** Drops the items for which `predicate` gives something truthy, or a promise of it. */
export function filterNot<T, S extends T>(
  predicate: (item: T, index: number) => item is S,
): Transformer<T, Exclude<T, S>>;
export function filterNot<T>(predicate: (item: T, index: number) => unknown): Transformer<T, T>;
export function filterNot<T>(predicate: (item: T, index: number) => unknown): Transformer<T, T> {
  checkFunction("filterNot: the callback", predicate);
  return filter((item: T, index) => andThen(predicate(item, index), not));
}

const not = (verdict: unknown) => !verdict;

class FilterStage<T> extends Stage<T, T> implements RunSink<T>, IndexedSink<T> {
  private index = 0;

  constructor(
    source: Source<T>,
    sink: Sink<T>,
    private readonly predicate: (item: T, index: number) => unknown,
  ) {
    super(source, sink);
  }

  push(item: T): boolean {
    return this.pushAt(item, this.index++);
  }

  pushRun(run: Run<T>): boolean {
    const { items } = run;
    const offset = this.index - run.index;
    let at = run.index;
    let wanted = true;
    while (at < run.stop && at < items.length) {
      const item = items[at] as Awaitable<T>;
      if (typeof item === "object" && isThenable(item)) break;
      if (this.pushAt(item, offset + at++)) continue;
      wanted = false;
      break;
    }
    run.index = at;
    this.index = offset + at;
    return wanted;
  }

  pushAt(item: T, index: number): boolean {
    const { predicate } = this;
    try {
      const keep = predicate(item, index);
      if (keep === false) return true;
      if (typeof keep === "object" && isThenable(keep)) return this.pushLater(item, keep);
      return !keep || this.sink.push(item);
    } catch (error) {
      return this.abort(error);
    }
  }

  private pushLater(item: T, verdict: PromiseLike<unknown>): false {
    return this.after(verdict, (keep) => !keep || this.sink.push(item));
  }
}
