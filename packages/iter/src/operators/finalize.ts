import { platform } from "#platform";
import { checkFunction } from "../engine/arguments/checks.js";
import type { Sink, Source, Transformer } from "../engine/protocol/protocol.js";
import { Stage, selector } from "../engine/stages/stage.js";

/**
 * Calls `fn` once for each pass, however it ends, after the source is closed. The consumer waits for its
 * promise, and gets its error unless there was one before.
 */
export function finalize<T>(fn: () => unknown): Transformer<T, T> {
  checkFunction("finalize: the callback", fn);
  return selector((source, sink) => new FinalizeStage(source, sink, fn));
}

class FinalizeStage<T> extends Stage<T, T> {
  /** The pass may be closed from elsewhere, by an abort or a disposal. */
  private readonly context = platform.captureContext();
  private closing: Promise<void> | undefined = undefined;

  constructor(
    source: Source<T>,
    sink: Sink<T>,
    private readonly fn: () => unknown,
  ) {
    super(source, sink);
  }

  push(item: T): boolean {
    return this.sink.push(item);
  }

  override close(): Promise<void> | undefined {
    if (this.closed) return this.closing;
    const call = async () => void (await this.context.runInAsyncScope(this.fn));
    this.closing = Promise.resolve(super.close()).then(call, (error) => {
      const rethrow = () => Promise.reject(error);
      return call().then(rethrow, rethrow);
    });
    return this.closing;
  }
}
