import { checkCount, checkFunction } from "../engine/arguments/checks.js";
import type { Sink, Source, Transformer } from "../engine/protocol/protocol.js";
import { isThenable } from "../engine/protocol/thenable.js";
import { Stage, selector } from "../engine/stages/stage.js";

/** Passes the first `count` items, pulls no more than those, and closes the source. */
export function take<T>(count = 1): Transformer<T, T> {
  checkCount("take: the count", count);
  return selector((source, sink) => new TakeStage(source, sink, count));
}

/** Passes items until one fails `predicate`, and then closes the source. */
export function takeWhile<T, S extends T>(
  predicate: (item: T, index: number) => item is S,
): Transformer<T, S>;
export function takeWhile<T>(predicate: (item: T, index: number) => unknown): Transformer<T, T>;
export function takeWhile<T>(predicate: (item: T, index: number) => unknown): Transformer<T, T> {
  checkFunction("takeWhile: the callback", predicate);
  return selector((source, sink) => new TakeWhileStage(source, sink, predicate));
}

class TakeStage<T> extends Stage<T, T> {
  constructor(
    source: Source<T>,
    sink: Sink<T>,
    private left: number,
  ) {
    super(source, sink);
  }

  push(item: T): boolean {
    this.left--;
    return this.sink.push(item) && (this.left > 0 || this.finish());
  }

  override resume(): void {
    if (this.left > 0) this.upstream.resume();
    else this.finish();
  }
}

class TakeWhileStage<T> extends Stage<T, T> {
  private index = 0;

  constructor(
    source: Source<T>,
    sink: Sink<T>,
    private readonly test: (item: T, index: number) => unknown,
  ) {
    super(source, sink);
  }

  push(item: T): boolean {
    const { test } = this;
    const pass = (verdict: unknown) => (verdict ? this.sink.push(item) : this.finish());
    try {
      const verdict = test(item, this.index++);
      return isThenable(verdict) ? this.after(verdict, pass) : pass(verdict);
    } catch (error) {
      return this.abort(error);
    }
  }
}
