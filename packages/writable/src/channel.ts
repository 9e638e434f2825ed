import { CLOSED_SINK, type Flow, Pace, Queue, type Sink } from "@procflow/iter/engine";
import type { WritableOptions } from "./options.js";
import { countWaitingWrites } from "./waiting-writes.js";

/** The answer to every write that does not wait. One shared promise spares an allocation per item. */
export const ACCEPTED: Promise<boolean> = Promise.resolve(true);

/** The queue between any number of writers and one reader. Once closed, it never opens again. */
export class Channel<T> {
  /** Makes the answer to a write. Set by whichever side closes first. */
  private refuse: (() => Promise<boolean>) | undefined = undefined;
  /** Holds the items of waiting writes too, so that writers who never await keep their order. */
  private readonly items = new Queue<T>();
  /** One for each of the newest items that are past the high-water mark. */
  private readonly waiting = new Queue<(accepted: boolean) => void>();
  private sink: Sink<T> = CLOSED_SINK;
  private readerWaits = false;
  private readonly pace = new Pace();
  private readerLeft = false;
  private ending: ((sink: Sink<T>) => void) | undefined = undefined;
  private controller: AbortController | undefined = undefined;
  /** The run of `onclose`, where no caller of `close` is there to hear how it went. */
  private cleanup: Promise<void> | undefined = undefined;
  private release: (() => void) | undefined = undefined;

  constructor(private readonly options: Required<WritableOptions>) {}

  get isClosed(): boolean {
    return this.refuse !== undefined;
  }

  get signal(): AbortSignal {
    this.controller ??= new AbortController();
    if (this.readerLeft) this.controller.abort();
    return this.controller.signal;
  }

  /** Connects the reader. */
  open(sink: Sink<T>): Flow {
    this.sink = sink;
    return { resume: () => this.deliver(), close: () => this.leave() };
  }

  /** Sets how an adapter lets go of its source. It runs just before `onclose`. */
  whenClosed(release: () => void): void {
    this.release = release;
  }

  write(item: T): Promise<boolean> {
    if (this.refuse !== undefined) return this.refuse();
    if (this.readerWaits) {
      // Cleared first: what the reader's own callbacks write must queue behind this item.
      this.readerWaits = false;
      if (this.sink.push(item)) this.deliver();
    } else if (this.items.size < this.options.highWaterMark) this.items.push(item);
    else return this.overflow(item);
    return ACCEPTED;
  }

  /** Ends the input. The promise is that of `onclose`. */
  close(failure?: { error: unknown }): Promise<void> {
    if (this.isClosed) return Promise.resolve();
    this.refuse = () => Promise.reject(new TypeError("Cannot write after close(). Check isClosed first."));
    const closing = this.runOnclose();
    this.endWith(failure);
    return closing;
  }

  /** Ends the input for a source that cannot take an error: a failure of `onclose` goes to the reader. */
  finish(failure?: { error: unknown }, answer = Promise.resolve(false)): void {
    if (this.isClosed) return;
    this.shut(answer);
    this.endWith(failure);
  }

  private leave(): Promise<void> | undefined {
    this.sink = CLOSED_SINK;
    this.readerWaits = false;
    this.readerLeft = true;
    this.admit();
    this.items.clear();
    while (this.waiting.size > 0) this.answerOldest(false);
    if (!this.isClosed) this.shut(Promise.resolve(false));
    this.controller?.abort();
    return this.cleanup;
  }

  private deliver(): void {
    let wanted = true;
    while (wanted && this.items.size > 0)
      wanted = this.pace.isDue() ? this.deliverLater() : this.sink.push(this.items.shift());
    if (this.waiting.size > 0) this.admit();
    if (!wanted) return;
    if (this.ending === undefined) this.readerWaits = true;
    else this.ending(this.sink);
  }

  private deliverLater(): false {
    return this.pace.wait(() => this.deliver());
  }

  /** Lets go of the writers whose items now fit. */
  private admit(): void {
    const surplus = Math.max(0, this.items.size - this.options.highWaterMark);
    while (this.waiting.size > surplus) this.answerOldest(true);
  }

  private answerOldest(accepted: boolean): void {
    countWaitingWrites(-1);
    this.waiting.shift()(accepted);
  }

  private overflow(item: T): Promise<boolean> {
    switch (this.options.overflow) {
      case "wait":
        this.items.push(item);
        countWaitingWrites(1);
        return new Promise((resolve) => this.waiting.push(resolve));
      case "drop-oldest":
        this.items.push(item);
        this.items.shift();
        return ACCEPTED;
      case "drop-newest":
        return ACCEPTED;
      case "error":
        return this.failFull();
    }
  }

  private failFull(): Promise<boolean> {
    const error = new RangeError(
      `Queue overflow: ${this.options.highWaterMark} items are unread. ` +
        'Read faster, raise highWaterMark, or set overflow to "wait", "drop-oldest" or "drop-newest".',
    );
    const answer = Promise.reject(error);
    // The reader gets this error too, so a writer that never awaits need not crash on it.
    answer.catch(() => {});
    this.finish({ error }, answer);
    return answer;
  }

  private shut(answer: Promise<boolean>): void {
    this.refuse = () => answer;
    this.cleanup = this.runOnclose();
    // The reader hears of a failure when it closes its flow, which may be much later.
    this.cleanup.catch(() => {});
  }

  private endWith(failure?: { error: unknown }): void {
    this.ending = (sink) => (failure ? sink.fail(failure.error) : sink.end());
    if (!this.readerWaits) return;
    this.readerWaits = false;
    this.deliver();
  }

  private async runOnclose(): Promise<void> {
    const { onclose } = this.options;
    try {
      this.release?.();
    } finally {
      await onclose();
    }
  }
}
