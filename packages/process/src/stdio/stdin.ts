import type { LinesOrBytes, Writable } from "@procflow/iter";
import { createSource, type Flow, Outlet, Queue, type Sink, type Source } from "@procflow/iter/engine";

/**
 * The stdin of a `Process`. The pipe is its only buffer: a write waits until the one before it is taken.
 * A WritableIterable would serve too, but loading that package adds a quarter to this one's import time.
 */
export class Stdin implements Writable<LinesOrBytes> {
  /** For the child's feed, which opens it once, when the child starts or fails to. */
  readonly source: Source<LinesOrBytes> = createSource((sink) => this.open(sink));
  private readonly gone = new AbortController();
  private outlet: Outlet<LinesOrBytes> | undefined = undefined;
  private readonly waiting = new Queue<(taken: boolean) => void>();
  private closed = false;

  get isClosed(): boolean {
    return this.closed || this.signal.aborted || this.outlet === undefined;
  }

  /** Aborts when the child has gone, which lets `writeTo` close a silent source. */
  get signal(): AbortSignal {
    return this.gone.signal;
  }

  async write(item: LinesOrBytes): Promise<boolean> {
    if (this.closed) throw new TypeError("Cannot write to stdin after close(). Check isClosed first.");
    if (this.outlet === undefined || this.signal.aborted) return false;
    this.outlet.emit(item);
    return this.outlet.size === 0 || new Promise((resolve) => this.waiting.push(resolve));
  }

  async close(error?: unknown): Promise<void> {
    if (this.isClosed) return;
    this.closed = true;
    if (error === undefined) this.outlet?.end();
    else this.outlet?.fail(error);
  }

  private open(sink: Sink<LinesOrBytes>): Flow {
    const outlet = new Outlet(sink);
    this.outlet = outlet;
    return {
      resume: () => {
        outlet.resume();
        this.answer(true, outlet.size);
      },
      close: () => {
        outlet.close();
        this.answer(false, 0);
        this.gone.abort();
        return undefined;
      },
    };
  }

  /** Answers the waiting writes, oldest first, all but the last `unsent`. */
  private answer(taken: boolean, unsent: number): void {
    while (this.waiting.size > unsent) this.waiting.shift()(taken);
  }
}
