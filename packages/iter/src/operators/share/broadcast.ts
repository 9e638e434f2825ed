import { AlreadyReadError, isAlreadyRead } from "../../engine/protocol/create-source.js";
import {
  closeEarly,
  DisposedError,
  depthBelow,
  type Flow,
  OPEN,
  type Sink,
  type Source,
} from "../../engine/protocol/protocol.js";
import { Queue } from "../../engine/protocol/queue.js";
import { nextTurn } from "../../engine/protocol/turns.js";
import { Outlet } from "../../engine/stages/outlet.js";
import type { ShareOptions } from "./options.js";

const CLOSED_EARLY =
  "The source of this share() can be read only once, and was closed when its last reader left. " +
  "Use share({ keepReading: true }) to keep it open between readers.";

/** The state behind `share`: the pass over the source, and a queue for each reader. */
export class Broadcast<T> implements Sink<T> {
  chainDepth = 0;
  private readonly readers = new Set<Outlet<T>>();
  private readonly latest = new Queue<T>();
  private upstream: Flow | undefined = undefined;
  /** "starting" lets readers that come together all join before the first item. */
  private state: "new" | "starting" | "paused" | "running" = "new";
  private ending: ((reader: Outlet<T>) => void) | undefined = undefined;
  /** The clean-up of the pass that the last reader left. */
  private closing: Promise<void> | undefined = undefined;
  private passes = 0;
  /** The readers whose queues have just filled up, and which get a turn of the event loop to catch up. */
  private catchingUp: Outlet<T>[] = [];
  /** Set while that turn is awaited. It is renewed for as long as the readers make room. */
  private turn: { madeRoom: boolean } | undefined = undefined;

  constructor(
    private readonly source: Source<T>,
    private readonly options: Required<ShareOptions>,
  ) {
    this.pull();
  }

  join(sink: Sink<T>): Flow {
    const resume = () => {
      reader.resume();
      this.pull();
    };
    const reader: Outlet<T> = new Outlet(sink, resume);
    for (const item of this.latest.toArray()) reader.emit(item);
    this.ending?.(reader);
    this.readers.add(reader);
    this.chainDepth = depthBelow(sink);
    return { resume, close: () => this.leave(reader) };
  }

  /** Closes the source for good. */
  release(): Promise<void> | undefined {
    // A source that was never read may hold resources too.
    if (this.passes === 0) this.open();
    this.fail(new DisposedError());
    return this.upstream?.close() ?? this.closing;
  }

  push(item: T): boolean {
    const { upstream, latest } = this;
    // A reader that a callback starts during this loop gets the item from the replay, or not at all.
    const readers = [...this.readers];
    latest.push(item);
    if (latest.size > this.options.replay) latest.shift();
    for (const reader of readers) this.offer(reader, item);
    if (upstream !== this.upstream) return false;
    if (this.wantsInput()) return true;
    this.state = "paused";
    if (this.catchingUp.length > 0) this.goOnNextTurn();
    return false;
  }

  end(): void {
    this.endWith((reader) => reader.end());
  }

  fail(error: unknown, whole?: boolean): void {
    const failure = this.passes > 1 && isAlreadyRead(error) ? new AlreadyReadError(CLOSED_EARLY) : error;
    this.endWith((reader) => reader.fail(failure, whole));
  }

  cancel(reason: unknown): void {
    this.endWith((reader) => reader.cancel(reason));
  }

  private offer(reader: Outlet<T>, item: T): void {
    const { overflow, highWaterMark } = this.options;
    if (overflow === "wait") reader.emit(item);
    else if (!this.isFull(reader)) {
      reader.emit(item);
      // A burst of items would otherwise overflow the queue of a reader that is quick, but has had no turn.
      if (this.isFull(reader)) this.catchingUp.push(reader);
    } else if (overflow === "drop-oldest") {
      reader.emit(item);
      reader.dropOldest();
    } else if (overflow === "error") reader.fail(overflowError(highWaterMark));
  }

  private isFull(reader: Outlet<T>): boolean {
    return !reader.ready && !reader.ended && reader.size >= this.options.highWaterMark;
  }

  private wantsInput(): boolean {
    const { overflow, keepReading } = this.options;
    if (this.ending) return false;
    if (this.catchingUp.length > 0) this.catchingUp = this.catchingUp.filter((reader) => this.isFull(reader));
    if (this.catchingUp.length > 0) return false;
    let wanted = keepReading;
    for (const reader of this.readers) {
      if (overflow === "wait" && this.isFull(reader)) return false;
      wanted ||= overflow === "wait" ? reader.ready : !reader.ended;
    }
    return wanted;
  }

  private pull(): void {
    if (this.state === "running" || this.state === "starting" || !this.wantsInput()) return;
    if (this.state === "paused") {
      this.state = "running";
      this.open().resume();
      return;
    }
    this.state = "starting";
    const { passes } = this;
    const start = () => {
      if (passes !== this.passes) return;
      this.state = "paused";
      this.pull();
    };
    // A failed clean-up was reported to the reader that left.
    Promise.resolve(this.closing).then(start, start);
  }

  private goOnNextTurn(): void {
    if (this.turn) {
      this.turn.madeRoom = true;
      return;
    }
    const turn = { madeRoom: false };
    this.turn = turn;
    nextTurn(() => {
      this.turn = undefined;
      if (turn.madeRoom) return this.goOnNextTurn();
      this.catchingUp = [];
      this.pull();
    });
  }

  private open(): Flow {
    if (!this.upstream) {
      this.passes++;
      this.upstream = this.source[OPEN](this);
    }
    return this.upstream;
  }

  private endWith(ending: (reader: Outlet<T>) => void): void {
    if (this.ending) return;
    this.ending = ending;
    if (this.upstream) closeEarly(this.upstream);
    for (const reader of [...this.readers]) ending(reader);
  }

  private leave(reader: Outlet<T>): Promise<void> | undefined {
    reader.close();
    if (!this.readers.delete(reader)) return this.readers.size === 0 ? this.closing : undefined;
    if (this.ending) {
      this.closing = this.upstream?.close() ?? this.closing;
      return this.closing;
    }
    if (this.readers.size > 0 || this.options.keepReading) {
      // The others may have been waiting for this reader.
      void Promise.resolve().then(() => this.pull());
      return undefined;
    }
    const upstream = this.open();
    this.upstream = undefined;
    this.state = "new";
    this.latest.clear();
    this.closing = upstream.close();
    return this.closing;
  }
}

function overflowError(highWaterMark: number): Error {
  return new RangeError(
    `A reader of share() fell behind, and its queue of ${highWaterMark} items is full. ` +
      'Read faster, raise highWaterMark, or set overflow to "wait", "drop-oldest" or "drop-newest".',
  );
}
