import { CLOSED_SINK, type Flow, type Sink } from "../protocol/protocol.js";
import { type Awaitable, isReadBy, isThenable } from "../protocol/thenable.js";
import { Pace } from "../protocol/turns.js";
import { watchPromises } from "./watch-promises.js";

/** One pass over a sync iterable. Promises from it are awaited, as `for await` does. */
export class IterableFlow<T> implements Flow {
  private iterator: Iterator<Awaitable<T>> | undefined = undefined;
  private readonly pace = new Pace();
  private finished = false;
  private closing: Promise<void> | undefined = undefined;

  constructor(
    private readonly iterable: Iterable<Awaitable<T>>,
    private sink: Sink<T>,
  ) {
    watchPromises(iterable);
  }

  resume(): void {
    try {
      while (!this.finished) {
        if (this.pace.isDue()) {
          this.pace.wait(() => this.resume());
          return;
        }
        this.iterator ??= this.iterable[Symbol.iterator]();
        const { done, value } = this.iterator.next();
        if (done) break;
        if (!(isThenable(value) ? this.wait(value) : this.sink.push(value))) return;
      }
    } catch (error) {
      this.finished = true;
      this.sink.fail(error);
      return;
    }
    this.finished = true;
    this.sink.end();
  }

  close(): Promise<void> | undefined {
    this.sink = CLOSED_SINK;
    if (this.finished) return this.closing;
    this.finished = true;
    try {
      (this.iterator ?? asIterator<Iterator<T>>(this.iterable))?.return?.();
    } catch (error) {
      this.closing = Promise.reject(error);
    }
    return this.closing;
  }

  private wait(item: PromiseLike<T>): boolean {
    if (isReadBy(this.sink, item)) return this.sink.push(item as T);
    Promise.resolve(item).then(
      (value) => this.sink.push(value) && this.resume(),
      (error) => this.sink.fail(error),
    );
    return false;
  }
}

/** One pass over an async iterable that does not speak the protocol. */
export class AsyncIterableFlow<T> implements Flow {
  private iterator: AsyncIterator<T> | undefined = undefined;
  private readonly pace = new Pace();
  private reading = false;
  private finished = false;
  private closing: Promise<void> | undefined = undefined;

  constructor(
    private readonly iterable: AsyncIterable<T>,
    private sink: Sink<T>,
  ) {}

  resume(): void {
    if (!this.finished) void this.read();
  }

  close(): Promise<void> | undefined {
    this.sink = CLOSED_SINK;
    if (this.finished) return this.closing;
    this.finished = true;
    const returned = this.callReturn();
    // A generator queues `return` behind a pending `next`, which may never settle. Nobody is left to
    // hear of a failure by then.
    if (this.reading) returned.catch(() => {});
    else this.closing = returned;
    return this.closing;
  }

  private async read(): Promise<void> {
    try {
      this.iterator ??= this.iterable[Symbol.asyncIterator]();
      while (!this.finished) {
        if (this.pace.isDue()) {
          this.pace.wait(() => this.resume());
          return;
        }
        this.reading = true;
        const result = await this.iterator.next();
        this.reading = false;
        if (result.done) break;
        if (!this.sink.push(result.value)) return;
      }
    } catch (error) {
      this.finished = true;
      this.sink.fail(error);
      return;
    }
    this.finished = true;
    this.sink.end();
  }

  private async callReturn(): Promise<void> {
    await (this.iterator ?? asIterator<AsyncIterator<T>>(this.iterable))?.return?.();
  }
}

/** The iterable itself where it is its own iterator: it may hold resources before the first read. */
export function asIterator<I>(iterable: object): I | undefined {
  return typeof (iterable as { next?: unknown }).next === "function" ? (iterable as I) : undefined;
}
