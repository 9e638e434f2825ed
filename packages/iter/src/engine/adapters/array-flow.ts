import { CLOSED_SINK, type Flow, type Sink } from "../protocol/protocol.js";
import { pushRun, type Run, type RunSink } from "../protocol/run.js";
import { type Awaitable, isReadBy, isThenable } from "../protocol/thenable.js";
import { Pace } from "../protocol/turns.js";
import { watchPromises } from "./watch-promises.js";

/** A pass over more items than this can afford to read the clock often at its start. */
const SHORT = 4096;

/** One pass over an array. Promises in it are awaited, as `for await` does. */
export class ArrayFlow<T> implements Flow, Run<T> {
  index = 0;
  stop = 0;
  private readonly pace: Pace;
  private watched = false;
  private closed = false;

  constructor(
    readonly items: readonly Awaitable<T>[],
    private sink: Sink<T>,
  ) {
    this.pace =
      (sink as Partial<RunSink<T>>).sharedPace ?? (items.length > SHORT ? new Pace() : Pace.quick());
  }

  resume(): void {
    if (this.pushAll()) this.sink.end();
    else this.watchRest();
  }

  close(): undefined {
    this.closed = true;
    this.stop = 0;
    this.sink = CLOSED_SINK;
    this.watchRest();
  }

  /** Returns false if the flow paused, or has to wait. */
  private pushAll(): boolean {
    const { pace, items } = this;
    while (this.index < items.length && !this.closed) {
      if (pace.left <= 0 && pace.check()) return this.goOnLater();
      const stop = this.index + pace.left;
      this.stop = stop;
      const wanted =
        pushRun(this, this.sink) && (this.index >= Math.min(this.stop, items.length) || this.pushOne());
      pace.left = stop - this.index;
      if (!wanted) return false;
    }
    return true;
  }

  private pushOne(): boolean {
    const item = this.items[this.index++] as Awaitable<T>;
    return isThenable(item) ? this.pushLater(item) : this.sink.push(item);
  }

  private pushLater(item: PromiseLike<T>): boolean {
    if (isReadBy(this.sink, item)) return this.sink.push(item as T);
    Promise.resolve(item).then(
      (value) => this.sink.push(value) && this.resume(),
      (error) => this.sink.fail(error),
    );
    return false;
  }

  private goOnLater(): false {
    return this.pace.wait(() => this.resume());
  }

  /** Not before the first pause, as nothing can reject unseen during a plain loop. */
  private watchRest(): void {
    if (!this.watched && this.index < this.items.length) watchPromises(this.items);
    this.watched = true;
  }
}
