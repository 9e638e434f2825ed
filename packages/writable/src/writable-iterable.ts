import { Enumerable, type Writable } from "@procflow/iter";
import { createOneShotSource, onAbort, Pace } from "@procflow/iter/engine";
import { Channel } from "./channel.js";
import { resolveOptions, type WritableOptions } from "./options.js";

/** The queue behind a `WritableIterable`, for this package's adapters. */
export let channelOf: <T>(writable: WritableIterable<T>) => Channel<T>;

/** A queue that is written from one side and read, once, as an `Enumerable` from the other. */
export class WritableIterable<T> extends Enumerable<T> implements Writable<T> {
  readonly #channel: Channel<T>;
  readonly #pace = new Pace();

  static {
    channelOf = (writable) => writable.#channel;
  }

  /** Throws for an unknown option or a bad value. */
  constructor(options?: WritableOptions) {
    const channel = new Channel<T>(resolveOptions(options));
    super(createOneShotSource<T>("WritableIterable", (sink) => channel.open(sink)));
    this.#channel = channel;
  }

  /** Whether writing is over, because `close` was called or the reader left. */
  get isClosed(): boolean {
    return this.#channel.isClosed;
  }

  /** Aborts when the reader has gone. Pass it to the work that produces the items. */
  get signal(): AbortSignal {
    return this.#channel.signal;
  }

  /**
   * Queues an item. Resolves `true` at once while there is room, and otherwise when there is. Resolves
   * `false` if the reader has left. Rejects after `close`, and on overflow with `overflow: "error"`, though
   * that is never an unhandled rejection. A write that drops an item resolves `true`. In a busy loop, one write
   * every few milliseconds resolves only after the event loop has run.
   */
  write(item: T): Promise<boolean> {
    const answer = this.#channel.write(item);
    // Otherwise a loop that awaits only its writes would keep every timer and abort from running.
    return this.#pace.isDue() && !this.isClosed ? this.#answerLater(answer) : answer;
  }

  #answerLater(answer: Promise<boolean>): Promise<boolean> {
    return new Promise((resolve) => this.#pace.wait(() => resolve(answer)));
  }

  /**
   * Ends the writing without waiting for the reader, which gets every queued item and then `error`, if
   * there is one. Rejects only if `onclose` does. Later calls do nothing.
   */
  close(error?: unknown): Promise<void> {
    return this.#channel.close(error === undefined ? undefined : { error });
  }

  /** The writing side as a web stream. The stream errors when the reader leaves, which cancels a `pipeTo`. */
  toWritableStream(): WritableStream<T> {
    const { signal } = this;
    return new WritableStream<T>({
      start(controller) {
        const stop = () => controller.error(signal.reason);
        if (signal.aborted) stop();
        else onAbort(signal, stop);
      },
      write: async (item) => void (await this.write(item)),
      close: () => this.close(),
      abort: (reason) => this.close(reason ?? new DOMException("The stream was aborted.", "AbortError")),
    });
  }
}
