import { checkFunction } from "../engine/arguments.js";
import type { Sink, Source, Transformer } from "../engine/protocol.js";
import { operator, Stage } from "../engine/stage.js";
import { type Awaitable, isThenable } from "../engine/thenable.js";

/** Replaces each item with what `fn` returns. A promise is awaited before the next item starts. */
export function map<T, U>(fn: (item: T, index: number) => U): Transformer<T, Awaited<U>> {
  checkFunction("map: the callback", fn);
  return operator((source, sink) => new MapStage(source, sink as Sink<U>, fn));
}

class MapStage<T, U> extends Stage<T, U> {
  private index = 0;

  constructor(
    source: Source<T>,
    sink: Sink<U>,
    private readonly fn: (item: T, index: number) => Awaitable<U>,
  ) {
    super(source, sink);
  }

  push(item: T): boolean {
    const { fn } = this;
    try {
      const result = fn(item, this.index++);
      return isThenable(result) ? this.pushLater(result) : this.sink.push(result);
    } catch (error) {
      return this.abort(error);
    }
  }

  // A closure inside `push` would make every call allocate a context.
  private pushLater(result: PromiseLike<U>): false {
    return this.after(result, (value) => this.sink.push(value));
  }
}
