import { checkFunction } from "../engine/arguments/checks.js";
import type { Sink, Source, Transformer } from "../engine/protocol/protocol.js";
import type { IndexedSink, Run, RunSink } from "../engine/protocol/run.js";
import { type Awaitable, isReadBy, isThenable } from "../engine/protocol/thenable.js";
import { operator, Stage } from "../engine/stages/stage.js";

/** Replaces each item with what `fn` returns. A promise is awaited before the next item starts. */
export function map<T, U>(fn: (item: T, index: number) => U): Transformer<T, Awaited<U>> {
  checkFunction("map: the callback", fn);
  return operator((source, sink) => new MapStage(source, sink as Sink<U>, fn));
}

class MapStage<T, U> extends Stage<T, U> implements RunSink<T>, IndexedSink<T> {
  private index = 0;

  constructor(
    source: Source<T>,
    sink: Sink<U>,
    private readonly fn: (item: T, index: number) => Awaitable<U>,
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
    const { fn } = this;
    try {
      const result = fn(item, index);
      return typeof result === "object" && isThenable(result)
        ? this.pushLater(result, index)
        : this.pass(result, index);
    } catch (error) {
      return this.abort(error);
    }
  }

  private pass(result: U, index: number): boolean {
    const sink: Sink<U> & Partial<IndexedSink<U>> = this.sink;
    return sink.pushAt === undefined ? sink.push(result) : sink.pushAt(result, index);
  }

  // A closure inside `push` would make every call allocate a context.
  private pushLater(result: PromiseLike<U>, index: number): boolean {
    if (isReadBy(this.sink, result)) return this.pass(result as U, index);
    return this.after(result, (value) => this.pass(value, index));
  }
}
