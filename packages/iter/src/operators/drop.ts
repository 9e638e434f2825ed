import { checkCount } from "../engine/arguments.js";
import type { Sink, Source, Transformer } from "../engine/protocol.js";
import { operator, Stage } from "../engine/stage.js";

/** Skips the first `count` items. */
export function drop<T>(count = 1): Transformer<T, T> {
  checkCount("drop: the count", count);
  return operator((source, sink) => new DropStage(source, sink, count));
}

class DropStage<T> extends Stage<T, T> {
  constructor(
    source: Source<T>,
    sink: Sink<T>,
    private left: number,
  ) {
    super(source, sink);
  }

  push(item: T): boolean {
    if (this.left === 0) return this.sink.push(item);
    this.left--;
    return true;
  }
}
