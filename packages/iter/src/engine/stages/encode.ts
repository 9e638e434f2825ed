import type { Sink, Source, Transformer } from "../protocol/protocol.js";
import { nextTurn, now } from "../protocol/turns.js";
import { BufferedStage } from "./buffered-stage.js";
import { operator } from "./stage.js";

/** An input that stops more often than this in a millisecond only waits for promises that are settled. */
const FLUSHES_PER_MS = 8;

/** Gathers items into chunks, such as rows into bytes. */
export interface Encoder<T, U> {
  /** Takes an item, and returns true when a chunk is full. On a throw, earlier items are still flushed. */
  write(item: T): boolean;
  /** The chunks for the items taken since the last flush. */
  flush(): Iterable<U>;
  /** Closing chunks, after the last flush of an input that ended without an error. */
  end?(): Iterable<U>;
  /** Called once, however the pass ends. */
  close?(): void;
}

/**
 * Makes a transformer from an encoder. `create` is called at the start of each pass. A chunk goes out
 * when it is full or the input stops to wait, so a live source's item is never held back. Items that
 * come in a rush, each after an `await`, are joined until the event loop next goes round.
 */
export function encodeWith<T, U>(create: () => Encoder<T, U>): Transformer<T, U> {
  return operator((source, sink) => new EncodeStage(source, sink, create));
}

class EncodeStage<T, U> extends BufferedStage<T, U> {
  private encoder: Encoder<T, U> | undefined = undefined;
  private flushScheduled = false;
  private lateFlushScheduled = false;
  private millisecond = 0;
  private stops = 0;

  constructor(
    source: Source<T>,
    sink: Sink<U>,
    private readonly create: () => Encoder<T, U>,
  ) {
    super(source, sink);
  }

  protected accept(item: T): void {
    try {
      this.encoder ??= this.create();
      if (this.encoder.write(item)) this.flush();
      else if (!this.flushScheduled) this.scheduleFlush();
    } catch (error) {
      this.flush();
      this.abort(error);
    }
  }

  override end(): void {
    this.flush();
    this.emitAll(() => {
      this.encoder ??= this.create();
      return this.encoder.end?.();
    });
    super.end();
  }

  override fail(error: unknown, whole?: boolean): void {
    this.flush();
    // Without its closing chunks, the output is not whole.
    super.fail(error, whole && !this.encoder?.end);
  }

  override close(): Promise<void> | undefined {
    this.encoder?.close?.();
    this.encoder = undefined;
    return super.close();
  }

  private scheduleFlush(): void {
    this.flushScheduled = true;
    // Batches run synchronously, so a microtask runs just when the input has nothing more at hand.
    void Promise.resolve().then(() => {
      this.flushScheduled = false;
      if (this.inRush()) this.scheduleLateFlush();
      else this.flush();
    });
  }

  private inRush(): boolean {
    const time = now();
    this.stops = time === this.millisecond ? this.stops + 1 : 1;
    this.millisecond = time;
    return this.stops > FLUSHES_PER_MS;
  }

  private scheduleLateFlush(): void {
    if (this.lateFlushScheduled) return;
    this.lateFlushScheduled = true;
    nextTurn(() => {
      this.lateFlushScheduled = false;
      this.flush();
    });
  }

  private flush(): void {
    this.emitAll(() => this.encoder?.flush());
  }

  private emitAll(chunks: () => Iterable<U> | undefined): void {
    if (this.outlet.ended) return;
    try {
      for (const chunk of chunks() ?? []) {
        this.outlet.emit(chunk);
        if (this.outlet.ended) return;
      }
    } catch (error) {
      this.abort(error);
    }
  }
}
