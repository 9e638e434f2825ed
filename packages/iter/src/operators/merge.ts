import { type AnyIterable, type ItemOf, toSource } from "../engine/adapters/to-source.js";
import {
  closeEarly,
  type Flow,
  type Sink,
  type Source,
  type Transformer,
} from "../engine/protocol/protocol.js";
import { Queue } from "../engine/protocol/queue.js";
import { operator } from "../engine/stages/stage.js";
import { JoinFlow } from "./join-flow.js";

/** After this many items in a row, inputs that wait on promises get their turn. */
const LONGEST_RUN = 64;

/**
 * Passes on the items of the source and of `others` as they come. Sources that are all ready take turns.
 * The first error closes them all.
 */
export function merge<T, S extends AnyIterable<unknown>[]>(
  ...others: S
): Transformer<T, T | ItemOf<S[number]>>;
export function merge(...others: AnyIterable<unknown>[]): Transformer<unknown, unknown> {
  const rest = others.map(toSource);
  return operator((source, sink) => new MergeFlow([source, ...rest], sink));
}

class MergeFlow<T> extends JoinFlow<T, T> {
  /** Inputs take turns: one that has given an item goes to the back. */
  private readonly paused = new Queue<Flow>();
  private live = this.inputs.length;
  private unstarted = this.inputs.length;
  private run = 0;

  constructor(sources: Source<T>[], sink: Sink<T>) {
    super(sources, sink);
    for (const input of this.inputs) this.paused.push(input);
  }

  protected resumeInputs(): void {
    // All inputs start together, even if the first has already given the sink enough.
    while (this.paused.size > 0 && !this.outlet.ended && (this.outlet.ready || this.unstarted > 0)) {
      this.unstarted = Math.max(0, this.unstarted - 1);
      this.paused.shift().resume();
    }
  }

  protected accept(item: T, side: number): boolean {
    const wanted = this.outlet.emit(item);
    const runIsOver = this.live > 1 && ++this.run % LONGEST_RUN === 0;
    if (wanted && this.paused.size === 0 && !runIsOver) return true;
    const input = this.inputs[side] as Flow;
    if (!wanted || (this.pumping && !runIsOver)) this.paused.push(input);
    else this.queueLater(input);
    return false;
  }

  protected inputEnded(side: number): void {
    closeEarly(this.inputs[side] as Flow);
    if (--this.live === 0) this.outlet.end();
  }

  protected cutsNothing(): boolean {
    return this.live === 1;
  }

  private queueLater(input: Flow): void {
    void Promise.resolve().then(() => {
      this.paused.push(input);
      this.pump();
    });
  }
}
