import type { NodeReadable } from "../engine/adapters/node-stream-flow.js";
import { type AnyIterable, toSource } from "../engine/adapters/to-source.js";
import type { WebReadable } from "../engine/adapters/web-stream.js";
import {
  closeAll,
  closedError,
  closeEarly,
  type Flow,
  OPEN,
  type Sink,
  type Source,
} from "../engine/protocol/protocol.js";
import { isThenable } from "../engine/protocol/thenable.js";
import { nextTurn } from "../engine/protocol/turns.js";
import { BufferedStage } from "../engine/stages/buffered-stage.js";
import { isNodeWritable, NodeTarget, type NodeWritable } from "../targets/node-target.js";
import type { Target } from "../targets/target.js";
import { webTarget } from "../targets/web-target.js";

/** A pair of web streams, such as a `TransformStream`. */
export interface StreamPair<T, U> {
  readonly writable: WritableStream<T>;
  readonly readable: WebReadable<U>;
}

export type NodeDuplex = NodeReadable & NodeWritable;
export type Duplex<T, U> = StreamPair<T, U> | NodeDuplex;

export function isDuplex(value: unknown): value is Duplex<unknown, unknown> {
  const candidate = Object(value) as Partial<StreamPair<unknown, unknown>>;
  return isNodeWritable(candidate)
    ? "read" in candidate
    : !!candidate.writable?.getWriter && !!candidate.readable;
}

export function readableSide<U>(duplex: Duplex<never, U>): Source<U> {
  return toSource((isNodeWritable(duplex) ? duplex : duplex.readable) as AnyIterable<U>);
}

/** Writes the source to one side of a stream while it reads the other. */
export class StreamStage<T, U> extends BufferedStage<U, U> {
  private readonly feeder: Feeder<T>;
  private failure: { error: unknown } | undefined = undefined;
  private received = 0;

  constructor(source: Source<T>, sink: Sink<U>, duplex: Duplex<T, U>) {
    super(readableSide(duplex), sink);
    this.feeder = new Feeder(source, duplex, this.chainDepth, (error) => {
      this.failure ??= { error };
      this.failWhenIdle();
    });
  }

  protected accept(item: U): void {
    this.received++;
    this.outlet.emit(item);
  }

  override end(): void {
    const { wholeFailure } = this.feeder;
    if (wholeFailure) this.outlet.fail(wholeFailure.error, true);
    else super.end();
  }

  /** The source's own error explains why the stream could not finish, and so wins. */
  override fail(error: unknown): void {
    super.fail(this.feeder.wholeFailure ? this.feeder.wholeFailure.error : error);
  }

  override resume(): void {
    super.resume();
    if (this.failure) this.failWhenIdle();
    else if (!this.outlet.ended) this.feeder.resume();
  }

  override close(): Promise<void> | undefined {
    this.outlet.close();
    return closeAll([this.upstream, this.feeder]);
  }

  /** What the stream made of the items before an error comes before the error. */
  private failWhenIdle(): void {
    const { received } = this;
    nextTurn(() => {
      if (!this.outlet.ready) return;
      if (received === this.received) this.abort(this.failure?.error);
      else this.failWhenIdle();
    });
  }
}

/** The writing half. It aborts the stream only when closed, as that drops the output not yet read. */
class Feeder<T> implements Sink<T>, Flow {
  /** An error after which the stream still gets its end, so that it gives up what it holds. */
  wholeFailure: { error: unknown } | undefined = undefined;
  private readonly input: Flow;
  private target: Target<T> | undefined = undefined;
  private started = false;
  private closed = false;

  constructor(
    source: Source<T>,
    private readonly duplex: Duplex<T, unknown>,
    readonly chainDepth: number,
    private readonly report: (error: unknown) => void,
  ) {
    this.input = source[OPEN](this);
  }

  resume(): void {
    if (this.started) return;
    this.started = true;
    const { duplex } = this;
    const events = { fail: (error: unknown) => this.cancel(error), end() {} };
    try {
      this.target = isNodeWritable(duplex)
        ? new NodeTarget(duplex, false, events)
        : webTarget(duplex.writable, false, events);
      this.input.resume();
    } catch (error) {
      this.cancel(error);
    }
  }

  push(item: T): boolean {
    try {
      const wanted = (this.target as Target<T>).write(item);
      if (!isThenable(wanted)) return wanted;
      wanted.then(
        () => this.closed || this.input.resume(),
        (error) => this.cancel(error),
      );
    } catch (error) {
      this.cancel(error);
    }
    return false;
  }

  end(): void {
    this.target?.finish().catch((error) => this.cancel(error));
  }

  fail(error: unknown, whole?: boolean): void {
    if (whole) {
      this.wholeFailure = { error };
      this.end();
      return;
    }
    const cancel = () => this.cancel(error);
    Promise.resolve(this.target?.written?.()).then(cancel, cancel);
  }

  cancel(error: unknown): void {
    if (this.closed) return;
    closeEarly(this.input);
    this.report(this.wholeFailure ? this.wholeFailure.error : error);
  }

  close(): Promise<void> | undefined {
    // The stream's other side is closed already, so this may well fail, and to no effect.
    if (!this.closed) this.target?.abort(closedError()).catch(() => {});
    this.closed = true;
    return this.input.close();
  }
}
