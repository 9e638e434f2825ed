import { reportUnheard } from "../protocol/marks.js";
import type { Sink, Source, Transformer } from "../protocol/protocol.js";
import { Pace } from "../protocol/turns.js";
import { operator, Stage } from "./stage.js";

/**
 * Cuts chunks into items, such as lines or rows. Each method gives batches of items, and is read only
 * as far as the consumer goes; a generator can yield the good items and then throw. A decoder that works
 * for long without finding an item should give empty batches, which let the event loop run.
 */
export interface Decoder<T, U> {
  /** The source may reuse the chunk once its batches are read, so copy any bytes that are kept or passed on. */
  write(chunk: T): Iterable<readonly U[]>;
  /** What is left when the input has ended, and was not cut short by an error. */
  end(): Iterable<readonly U[]>;
  /** Called once, however the pass ends. */
  close?(): void;
}

/** Makes a transformer from a decoder. `create` is called at the start of each pass. */
export function decodeWith<T, U>(create: () => Decoder<T, U>): Transformer<T, U> {
  return operator((source, sink) => new DecodeStage(source, sink, create));
}

class DecodeStage<T, U> extends Stage<T, U> {
  readonly borrows = true;
  private decoder: Decoder<T, U> | undefined = undefined;
  private batches: Iterator<readonly U[]> | undefined = undefined;
  private items: readonly U[] = [];
  private index = 0;
  private readonly pace = new Pace();
  private inputEnded = false;
  /** The error that follows the last items, until it is passed on. */
  private failure: { error: unknown } | undefined = undefined;

  constructor(
    source: Source<T>,
    sink: Sink<U>,
    private readonly create: () => Decoder<T, U>,
  ) {
    super(source, sink);
  }

  push(chunk: T): boolean {
    return this.start((decoder) => decoder.write(chunk));
  }

  override end(): void {
    this.inputEnded = true;
    if (this.start((decoder) => decoder.end())) this.conclude();
  }

  override fail(error: unknown, whole?: boolean): void {
    if (whole) {
      this.failure = { error };
      this.end();
    } else super.fail(error);
  }

  override resume(): void {
    // `for await` resumes for each item. This keeps its path short, and clear of the clock and of rare branches.
    if (this.pace.left > 0 && this.index < this.items.length) {
      this.pace.left--;
      if (!this.sink.push(this.items[this.index++] as U)) return;
    }
    if (!this.drain()) return;
    if (this.inputEnded) this.conclude();
    else this.upstream.resume();
  }

  override close(): Promise<void> | undefined {
    if (!this.closed) this.decoder?.close?.();
    const failure = this.takeFailure();
    if (failure) reportUnheard(failure.error);
    return super.close();
  }

  /** The source's own error explains a bad last item, and so wins. */
  protected override abort(error: unknown): false {
    return super.abort((this.takeFailure() ?? { error }).error);
  }

  private conclude(): void {
    const failure = this.takeFailure();
    if (failure) this.sink.fail(failure.error, true);
    else this.sink.end();
  }

  private takeFailure(): { error: unknown } | undefined {
    const { failure } = this;
    this.failure = undefined;
    return failure;
  }

  private start(call: (decoder: Decoder<T, U>) => Iterable<readonly U[]>): boolean {
    try {
      this.decoder ??= this.create();
      this.batches = call(this.decoder)[Symbol.iterator]();
    } catch (error) {
      return this.abort(error);
    }
    return this.drain();
  }

  /** Returns true when every batch went out and the sink still wants more. */
  private drain(): boolean {
    while (this.pushItems()) {
      if (this.index < this.items.length) return this.goOnLater();
      try {
        const next = this.batches?.next();
        if (next === undefined || next.done) return true;
        this.items = next.value;
        this.index = 0;
      } catch (error) {
        return this.abort(error);
      }
      if (this.items.length === 0 && this.pace.check()) return this.goOnLater();
    }
    return false;
  }

  /** Stops early when the event loop is due. The wait is the caller's, as a rare call here would undo this loop's compiled code. */
  private pushItems(): boolean {
    const { items, pace } = this;
    while (this.index < items.length && !pace.isDue()) {
      if (!this.sink.push(items[this.index++] as U)) return false;
    }
    return !this.closed;
  }

  private goOnLater(): false {
    return this.pace.wait(() => this.resume());
  }
}
