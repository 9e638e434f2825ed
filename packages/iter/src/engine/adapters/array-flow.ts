import { CLOSED_SINK, type Flow, type Sink } from "../protocol/protocol.js";
import { pushRun, type Run } from "../protocol/run.js";
import { type Awaitable, isThenable } from "../protocol/thenable.js";
import { nextTurn, timeIsUp } from "../protocol/turns.js";

const RUN_LENGTH = 1024;
const ignore = () => {};

/** One pass over an array. Promises in it are awaited, as `for await` does. */
export class ArrayFlow<T> implements Flow, Run<T> {
  index = 0;
  stop = RUN_LENGTH;
  private hasWaited = false;

  constructor(
    readonly items: readonly Awaitable<T>[],
    private sink: Sink<T>,
  ) {}

  resume(): void {
    while (pushRun(this, this.sink)) {
      if (this.index >= this.items.length || this.stop === 0) {
        this.sink.end();
        return;
      }
      if (!(this.index < this.stop ? this.pushOne() : this.nextRun())) return;
    }
  }

  close(): undefined {
    this.stop = 0;
    this.sink = CLOSED_SINK;
  }

  private pushOne(): boolean {
    const item = this.items[this.index++] as Awaitable<T>;
    if (!isThenable(item)) return this.sink.push(item);
    if (!this.hasWaited) this.watchLaterPromises();
    Promise.resolve(item).then(
      (value) => this.sink.push(value) && this.resume(),
      (error) => this.sink.fail(error),
    );
    return false;
  }

  /** They are running already. One that rejects before its turn, or after the pass, must not end the process. */
  private watchLaterPromises(): void {
    this.hasWaited = true;
    for (const item of this.items) if (item instanceof Promise) item.catch(ignore);
  }

  private nextRun(): boolean {
    this.stop += RUN_LENGTH;
    if (!timeIsUp()) return true;
    nextTurn(() => this.resume());
    return false;
  }
}
