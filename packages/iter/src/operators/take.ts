import { checkCount } from "../engine/arguments.js";
import type { Sink, Source, Transformer } from "../engine/protocol.js";
import { operator, Stage } from "../engine/stage.js";

/** Passes the first `count` items, pulls no more than those, and closes the source. */
export function take<T>(count = 1): Transformer<T, T> {
  checkCount("take: the count", count);
  return operator((source, sink) => new TakeStage(source, sink, count));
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
