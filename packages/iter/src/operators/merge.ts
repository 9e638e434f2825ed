import { Outlet } from "../engine/outlet.js";
import {
  closeAll,
  closeEarly,
  type Flow,
  OPEN,
  type Sink,
  type Source,
  type Transformer,
} from "../engine/protocol.js";
import { Queue } from "../engine/queue.js";
import { operator } from "../engine/stage.js";
import { type AnyIterable, type ItemOf, toSource } from "../engine/to-source.js";

/** After this many items in a row, inputs that wait on promises get their turn. */
const LONGEST_RUN = 64;

/** Passes on the items of the source and of `others` as they come. The first error closes them all. */
export function merge<T, S extends AnyIterable<unknown>[]>(
  ...others: S
): Transformer<T, T | ItemOf<S[number]>>;
export function merge(...others: AnyIterable<unknown>[]): Transformer<unknown, unknown> {
  const rest = others.map(toSource);
  return operator((source, sink) => new MergeFlow([source, ...rest], sink));
}

class MergeFlow<T> implements Flow {
  private readonly outlet: Outlet<T>;
  private readonly inputs: Flow[];
  /** Inputs take turns: one that has given an item goes to the back. */
  private readonly paused = new Queue<Flow>();
  private live: number;
  private unstarted: number;
  private run = 0;
  private pumping = false;

  constructor(sources: Source<T>[], sink: Sink<T>) {
    this.outlet = new Outlet(sink);
    this.live = this.unstarted = sources.length;
    this.inputs = sources.map((source) => {
      const input: Flow = source[OPEN]({
        push: (item) => this.accept(item, input),
        end: () => this.inputEnded(input),
        fail: (error) => this.abort(error),
        cancel: (reason) => this.abort(reason),
      });
      this.paused.push(input);
      return input;
    });
  }

  resume(): void {
    this.outlet.resume();
    this.pump();
  }

  close(): Promise<void> | undefined {
    this.outlet.close();
    return closeAll(this.inputs);
  }

  private pump(): void {
    if (this.pumping) return;
    this.pumping = true;
    // All inputs start together, even if the first has already given the sink enough.
    while (this.paused.size > 0 && !this.outlet.ended && (this.outlet.ready || this.unstarted > 0)) {
      this.unstarted = Math.max(0, this.unstarted - 1);
      this.paused.shift().resume();
    }
    this.pumping = false;
  }

  private accept(item: T, input: Flow): boolean {
    const wanted = this.outlet.emit(item);
    const runIsOver = this.live > 1 && ++this.run % LONGEST_RUN === 0;
    if (wanted && this.paused.size === 0 && !runIsOver) return true;
    if (!wanted || (this.pumping && !runIsOver)) this.paused.push(input);
    else this.queueLater(input);
    return false;
  }

  private queueLater(input: Flow): void {
    void Promise.resolve().then(() => {
      this.paused.push(input);
      this.pump();
    });
  }

  private inputEnded(input: Flow): void {
    closeEarly(input);
    if (--this.live === 0) this.outlet.end();
  }

  private abort(error: unknown): void {
    for (const input of this.inputs) closeEarly(input);
    this.outlet.fail(error);
  }
}
