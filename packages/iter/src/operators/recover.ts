import {
  CLOSED_SINK,
  DisposedError,
  type Flow,
  OPEN,
  type Sink,
  type Source,
} from "../engine/protocol/protocol.js";

/** Passes a source on, and after each error the one that `replace` gives, until it gives none. */
export class RecoverFlow<T> implements Sink<T>, Flow {
  private input: Flow;
  private failures = 0;
  private closed = false;

  constructor(
    source: Source<T>,
    private sink: Sink<T>,
    private readonly replace: (error: unknown, failures: number) => Source<T> | undefined,
  ) {
    this.input = source[OPEN](this);
  }

  push(item: T): boolean {
    return this.sink.push(item);
  }

  end(): void {
    this.sink.end();
  }

  fail(error: unknown): void {
    const next = error instanceof DisposedError ? undefined : this.replace(error, ++this.failures);
    if (!next) {
      this.sink.fail(error);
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
    if (reason instanceof DisposedError) this.sink.cancel?.(reason);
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
