import { CLOSED_SINK, type Flow, type Sink } from "./protocol.js";
import { type Awaitable, isThenable } from "./thenable.js";
import { nextTurn, turnIsOver } from "./turns.js";

/** One pass over an array. Promises in it are awaited, as `for await` does. */
export class ArrayFlow<T> implements Flow {
  private index = 0;
  private closed = false;

  constructor(
    private readonly items: readonly Awaitable<T>[],
    private sink: Sink<T>,
  ) {}

  resume(): void {
    const { items, sink } = this;
    for (let index = this.index; index < items.length && !this.closed; ) {
      if (turnIsOver(index)) {
        this.goOnLater(index);
        return;
      }
      const item = items[index++] as Awaitable<T>;
      if (isThenable(item) ? this.wait(item) : sink.push(item)) continue;
      this.index = index;
      return;
    }
    this.sink.end();
  }

  close(): undefined {
    this.closed = true;
    this.sink = CLOSED_SINK;
  }

  private goOnLater(index: number): void {
    this.index = index;
    nextTurn(() => this.resume());
  }

  private wait(item: PromiseLike<T>): false {
    Promise.resolve(item).then(
      (value) => this.sink.push(value) && this.resume(),
      (error) => this.sink.fail(error),
    );
    return false;
  }
}
