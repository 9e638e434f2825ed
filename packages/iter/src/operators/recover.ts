import {
  CLOSED_SINK,
  depthBelow,
  type Flow,
  isDisposal,
  OPEN,
  type Sink,
  type Source,
} from "../engine/protocol/protocol.js";

/** Passes a source on, and after each error the one that `replace` gives, until it gives none. */
export class RecoverFlow<T> implements Sink<T>, Flow {
  readonly chainDepth: number;
  private input: Flow;
  private failures = 0;
  private closed = false;
  /** Whether the latest failure left the items whole, and none has come since. */
  private whole = false;

  constructor(
    source: Source<T>,
    private sink: Sink<T>,
    private readonly replace: (error: unknown, failures: number) => Source<T> | undefined,
  ) {
    this.chainDepth = depthBelow(sink);
    this.input = source[OPEN](this);
  }

  push(item: T): boolean {
    this.whole = false;
    return this.sink.push(item);
  }

  end(): void {
    this.sink.end();
  }

  fail(error: unknown, whole = false): void {
    this.whole ||= whole;
    const next = isDisposal(error) ? undefined : this.replace(error, ++this.failures);
    if (!next) {
      this.sink.fail(error, this.whole);
      return;
    }
    const start = () => {
      if (this.closed) return;
      this.input = next[OPEN](this);
      this.input.resume();
    };
    // The failed source is released first, and its error wins over one from the clean-up.
    Promise.resolve(this.input.close()).then(start, start);
  }

  cancel(reason: unknown): void {
    // An abort can be recovered from, when it arrives through `fail`.
    if (isDisposal(reason)) this.sink.cancel?.(reason);
  }

  resume(): void {
    this.input.resume();
  }

  close(): Promise<void> | undefined {
    this.closed = true;
    this.sink = CLOSED_SINK;
    return this.input.close();
  }
}
