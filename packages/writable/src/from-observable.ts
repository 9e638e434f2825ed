import type { Enumerable } from "@procflow/iter";
import { describe } from "@procflow/iter/engine";
import type { Channel } from "./channel.js";
import type { WritableOptions } from "./options.js";
import { fillOnDemand } from "./produce.js";
import { channelOf } from "./writable-iterable.js";

interface Observer<T> {
  next(value: T): void;
  error(error: unknown): void;
  complete(): void;
}

type Teardown = { unsubscribe(): void } | (() => void);

interface Subscribable<T> {
  // TypeScript infers from the last overload, which in RxJS takes a callback.
  subscribe(observer: Observer<T> & ((value: T) => void)): Teardown;
}

/**
 * Reads an observable, such as one of RxJS. Each pass subscribes at its first read and unsubscribes when
 * it ends. An observable cannot be paused, so unread values pile up unless `overflow` says otherwise.
 * The observable's error reaches the reader after its values.
 */
export function fromObservable<T>(observable: Subscribable<T>, options?: WritableOptions): Enumerable<T> {
  if (typeof observable?.subscribe !== "function")
    throw new TypeError(
      `fromObservable() needs an object with subscribe(), but got ${describe(observable)}.`,
    );
  return fillOnDemand<T>(async (writable) => {
    const subscriber = new Subscriber(channelOf(writable));
    subscriber.add(observable.subscribe(subscriber as never));
  }, options);
}

/**
 * An observer that is a subscription as well. RxJS watches `closed` on such a one, which stops a source
 * that emits in a loop before `subscribe` has returned anything to unsubscribe from.
 */
class Subscriber<T> implements Observer<T> {
  closed = false;
  private readonly teardowns = new Set<Teardown>();

  constructor(private readonly channel: Channel<T>) {
    channel.whenClosed(() => this.unsubscribe());
  }

  // Bound, as some observables take the callbacks off their observer.
  readonly next = (value: T): void => void this.channel.write(value);
  readonly error = (error: unknown): void => this.channel.finish({ error });
  readonly complete = (): void => this.channel.finish();

  add(teardown: Teardown | undefined): void {
    if (!teardown || teardown === this) return;
    this.teardowns.add(teardown);
    if (this.closed) this.unsubscribe();
  }

  remove(teardown: Teardown): void {
    this.teardowns.delete(teardown);
  }

  unsubscribe(): void {
    this.closed = true;
    for (const teardown of this.teardowns) {
      this.teardowns.delete(teardown);
      if (typeof teardown === "function") teardown();
      else teardown.unsubscribe();
    }
  }
}
