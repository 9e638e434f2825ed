import type { AnyIterable } from "../engine/adapters/to-source.js";
import { badArgument } from "../engine/arguments/checks.js";
import type { Sink, Source, Transformer } from "../engine/protocol/protocol.js";
import { Queue } from "../engine/protocol/queue.js";
import { isPromisedIterable } from "../engine/protocol/thenable.js";
import { Pace } from "../engine/protocol/turns.js";
import { operator } from "../engine/stages/stage.js";
import { collect } from "../terminals/collect.js";
import { ConcurrentStage } from "./calls/concurrent-stage.js";
import { type CallSettings, type ConcurrentMapOptions, callSettings, type Task } from "./calls/options.js";
import type { ExpandTask } from "./concurrent-flat-map.js";
import { withSignal } from "./take-until.js";

/**
 * Passes on each item, and also treats the items that `fn` gives for it as new input, until none is left.
 * An item is passed on when its call has succeeded, so the order is that of finishing. The iterable that
 * `fn` returns is read to its end as part of the call, so a retry repeats no item. Found items wait in
 * memory, and go before further items of the source. Nothing is done about cycles.
 */
export function expand<T>(fn: ExpandTask<T, T>, options?: ConcurrentMapOptions<T>): Transformer<T, T> {
  const settings = callSettings("expand", fn, options);
  return operator((source, sink) => new ExpandStage(source, sink, fn, settings));
}

class ExpandStage<T> extends ConcurrentStage<T, T> {
  private readonly found: Queue<T>;
  /** Items that `onError` skips never reach the outlet, which otherwise lets the event loop run. */
  private readonly pace = new Pace();
  private yielding = false;

  constructor(source: Source<T>, sink: Sink<T>, fn: ExpandTask<T, T>, settings: CallSettings<T>) {
    const found = new Queue<T>();
    super(source, sink, visitWith(fn, found), settings, false);
    this.found = found;
  }

  /** Found items may have filled the room while the source was being read. */
  protected override accept(item: T): void {
    this.found.push(item);
    this.startFound();
  }

  protected override pull(): void {
    this.startFound();
    super.pull();
  }

  protected override hasRoom(): boolean {
    return !this.yielding && super.hasRoom();
  }

  protected override hasBacklog(): boolean {
    return this.found.size > 0;
  }

  private startFound(): void {
    while (this.found.size > 0 && this.hasRoom() && !this.outlet.ended) {
      if (this.pace.isDue()) this.goOnLater();
      else super.accept(this.found.shift());
    }
  }

  private goOnLater(): void {
    this.yielding = true;
    this.pace.wait(() => {
      this.yielding = false;
      this.pull();
    });
  }
}

/** The call for one item, which adds what `fn` gives to `found`, and has the item itself as its result. */
function visitWith<T>(fn: ExpandTask<T, T>, found: Queue<T>): Task<T, Promise<T>> {
  const visit: Task<T, Promise<T>> = async (item, index, signal) => {
    const result = fn(item, index, signal);
    const items: AnyIterable<T> = isPromisedIterable(result) ? await result : result;
    // A string is iterable too, and its letters would be expanded for ever.
    if (typeof items !== "object" || items === null)
      throw badArgument(
        "expand: the result of the callback",
        "an array or another iterable of new items",
        items,
      );
    const all = await collect<T>()(withSignal<T>(signal)(items as AsyncIterable<T>));
    for (const next of all) found.push(next);
    return item;
  };
  // The length says whether each call needs a signal of its own.
  return Object.defineProperty(visit, "length", { value: fn.length });
}
