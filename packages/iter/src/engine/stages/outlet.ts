import { CLOSED_SINK, type Sink } from "../protocol/protocol.js";
import { Queue } from "../protocol/queue.js";
import { Pace } from "../protocol/turns.js";

/** Lets a producer speak at any time: what a paused sink may not hear yet is queued, in order. */
export class Outlet<T> {
  /** Whether the sink is waiting, so that an item would go out at once. */
  ready = false;
  /** Whether `end`, `fail` or `close` was called. Later items are ignored. */
  ended = false;
  private readonly queue = new Queue<T>();
  private ending: ((sink: Sink<T>) => void) | undefined = undefined;

  /** With `resumeOwner`, a long run of items stops for the event loop, and goes on by a call to that. */
  constructor(
    private sink: Sink<T>,
    private readonly resumeOwner?: () => void,
    private readonly pace = new Pace(),
  ) {}

  /** How many items wait for the sink. */
  get size(): number {
    return this.queue.size;
  }

  /** Gives the items to `sink`, for an outlet that was made before its reader came. */
  attach(sink: Sink<T>): void {
    this.sink = sink;
  }

  /** Sends or queues an item. Returns whether the sink wants another now. */
  emit(item: T): boolean {
    if (this.ended) return false;
    if (this.ready && !this.yields()) return this.send(item) && this.resume();
    this.queue.push(item);
    return false;
  }

  /** Forgets the item that has waited longest, if any waits. */
  dropOldest(): void {
    if (this.queue.size > 0) this.queue.shift();
  }

  end(): void {
    this.endWith((sink) => sink.end());
  }

  fail(error: unknown, whole?: boolean): void {
    this.endWith((sink) => sink.fail(error, whole));
  }

  /** As `fail`, but a sink that is busy is told at once. */
  cancel(reason: unknown): void {
    this.sink.cancel?.(reason);
    this.fail(reason);
  }

  /** Call when the sink resumes. Sends what is queued, and returns whether the sink wants more. */
  resume(): boolean {
    while (this.queue.size > 0) if (this.yields() || !this.send(this.queue.shift())) return false;
    this.ready = !this.ended;
    this.ending?.(this.sink);
    return this.ready;
  }

  close(): void {
    this.ended = true;
    this.ready = false;
    this.sink = CLOSED_SINK;
    this.queue.clear();
  }

  private yields(): boolean {
    if (!this.resumeOwner || !this.pace.isDue()) return false;
    this.ready = false;
    this.pace.wait(this.resumeOwner);
    return true;
  }

  private send(item: T): boolean {
    // Not ready during the push: whatever its callbacks make the producer say must queue behind it.
    this.ready = false;
    return this.sink.push(item);
  }

  private endWith(ending: (sink: Sink<T>) => void): void {
    if (this.ended) return;
    this.ended = true;
    this.ending = ending;
    if (this.ready) this.resume();
  }
}
