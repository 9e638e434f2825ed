import { toSource } from "../engine/adapters/to-source.js";
import { inReaderContext } from "../engine/protocol/context.js";
import { AlreadyReadError, createSource, isAlreadyRead } from "../engine/protocol/create-source.js";
import { sharingStep } from "../engine/protocol/marks.js";
import {
  CLOSED_SINK,
  closeEarly,
  depthBelow,
  type Flow,
  OPEN,
  type Sink,
  type Source,
  type Transformer,
} from "../engine/protocol/protocol.js";
import { Pace } from "../engine/protocol/turns.js";
import { sameValue } from "./same-value.js";

/**
 * Keeps the items, and the error if there is one, and replays them to every reader, also to those that
 * overlap. If all readers stop early the source is closed; reading further then takes a second pass over it,
 * and is an error unless that starts with the same items.
 */
export function cache<T>(): Transformer<T, T> {
  return sharingStep((source) => {
    const store = new Store(toSource(source));
    return createSource(
      inReaderContext((sink) => new Reader(store, sink)),
      source,
    );
  });
}

const CLOSED_EARLY =
  "The source of this cache() can be read only once, and was closed when all readers stopped early. " +
  "Let one reader go to the end, or use tee() to look at the first items.";

function secondPassDiffers(index: number): Error {
  return new Error(
    `The source of this cache() was closed when all readers stopped early, and a second pass over it differs at item ${index + 1}. ` +
      "Let one reader go to the end, or use tee() to look at the first items.",
  );
}

class Store<T> implements Sink<T> {
  chainDepth = 0;
  readonly items: T[] = [];
  readonly readers = new Set<Reader<T>>();
  ending: ((sink: Sink<T>) => void) | undefined = undefined;
  private upstream: Flow | undefined = undefined;
  private everOpened = false;
  private running = false;
  /** How many items of this pass over the source are stored from an earlier one, and have yet to come again. */
  private known = 0;

  constructor(private readonly source: Source<T>) {}

  pull(): void {
    if (this.running) return;
    this.running = true;
    this.open().resume();
  }

  leave(reader: Reader<T>): Promise<void> | undefined {
    this.readers.delete(reader);
    if (this.readers.size > 0) return undefined;
    const upstream = this.everOpened ? this.upstream : this.open();
    this.upstream = undefined;
    this.running = false;
    return upstream?.close();
  }

  push(item: T): boolean {
    if (this.known > 0) return this.confirm(item);
    const { upstream } = this;
    this.items.push(item);
    for (const reader of this.readers) reader.wake();
    if (this.upstream !== upstream) return false;
    this.running = false;
    for (const reader of this.readers) this.running ||= reader.waiting;
    return this.running;
  }

  end(): void {
    if (this.known > 0) this.fail(secondPassDiffers(this.items.length - this.known));
    else this.endWith((sink) => sink.end());
  }

  fail(error: unknown, whole?: boolean): void {
    const closedEarly = isAlreadyRead(error) && this.known > 0;
    const failure = closedEarly ? new AlreadyReadError(CLOSED_EARLY) : error;
    this.endWith((sink) => sink.fail(failure, whole && this.known === 0));
  }

  cancel(reason: unknown): void {
    if (!this.ending) this.fail(reason);
  }

  /** The stored items must be the start of this pass too, or readers would get a splice of two. */
  private confirm(item: T): boolean {
    const index = this.items.length - this.known;
    try {
      if (!sameValue(this.items[index], item)) throw secondPassDiffers(index);
    } catch (error) {
      this.fail(error);
      return false;
    }
    this.known--;
    return true;
  }

  private open(): Flow {
    if (!this.upstream) this.known = this.items.length;
    this.everOpened = true;
    this.upstream ??= this.source[OPEN](this);
    return this.upstream;
  }

  private endWith(ending: (sink: Sink<T>) => void): void {
    this.ending = ending;
    if (this.upstream) closeEarly(this.upstream);
    for (const reader of this.readers) reader.wake();
  }
}

class Reader<T> implements Flow {
  waiting = false;
  private index = 0;
  private readonly pace = new Pace();
  private closed = false;
  private closing: Promise<void> | undefined = undefined;

  constructor(
    private readonly store: Store<T>,
    private sink: Sink<T>,
  ) {
    store.readers.add(this);
    store.chainDepth = depthBelow(sink);
  }

  resume(): void {
    const { store } = this;
    while (this.index < store.items.length) {
      if (this.pace.isDue()) {
        this.pace.wait(() => this.resume());
        return;
      }
      if (!this.sink.push(store.items[this.index++] as T)) return;
    }
    if (store.ending) store.ending(this.sink);
    else if (!this.closed) {
      this.waiting = true;
      store.pull();
    }
  }

  wake(): void {
    if (!this.waiting) return;
    this.waiting = false;
    this.resume();
  }

  close(): Promise<void> | undefined {
    if (this.closed) return this.closing;
    this.closed = true;
    this.sink = CLOSED_SINK;
    this.closing = this.store.leave(this);
    return this.closing;
  }
}
