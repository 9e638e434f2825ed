import { toSource } from "../adapters/to-source.js";
import { createSource } from "../protocol/create-source.js";
import {
  CLOSED_SINK,
  closeEarly,
  depthBelow,
  type Flow,
  OPEN,
  type Sink,
  type Source,
  type Transformer,
} from "../protocol/protocol.js";

/** Makes an operator from a function that builds its stage. Each pass gets a stage of its own. */
export function operator<T, U>(build: (source: Source<T>, sink: Sink<U>) => Flow): Transformer<T, U> {
  return (input) => {
    const source = toSource(input);
    return createSource((sink) => build(source, sink));
  };
}

/** As `operator`, for a step that only picks or delays items, so that what is known of them still holds. */
export function selector<T>(build: (source: Source<T>, sink: Sink<T>) => Flow): Transformer<T, T> {
  return (input) => {
    const source = toSource(input);
    return createSource((sink) => build(source, sink), source);
  };
}

/** Builds a step out of other operators, whose callbacks keep state. `create` is called for each pass. */
export function perPass<T, U>(create: () => Transformer<T, U>): (source: Source<T>, sink: Sink<U>) => Flow {
  return (source, sink) => toSource(create()(source))[OPEN](sink);
}

/** A step that speaks only in answer to its upstream. Subclasses write `push`; the rest passes through. */
export abstract class Stage<T, U> implements Sink<T>, Flow {
  readonly chainDepth: number;
  protected readonly upstream: Flow;
  protected closed = false;

  constructor(
    source: Source<T>,
    protected sink: Sink<U>,
  ) {
    this.chainDepth = depthBelow(sink);
    this.upstream = source[OPEN](this);
  }

  abstract push(item: T): boolean;

  end(): void {
    this.sink.end();
  }

  fail(error: unknown, whole?: boolean): void {
    this.sink.fail(error, whole);
  }

  cancel(reason: unknown): void {
    this.sink.cancel?.(reason);
  }

  resume(): void {
    this.upstream.resume();
  }

  close(): Promise<void> | undefined {
    this.closed = true;
    this.sink = CLOSED_SINK;
    return this.upstream.close();
  }

  /** Ends the output before the input has ended. */
  protected finish(): false {
    closeEarly(this.upstream);
    this.sink.end();
    return false;
  }

  /** Ends the output with an error that arose in this stage. */
  protected abort(error: unknown): false {
    closeEarly(this.upstream);
    this.sink.fail(error);
    return false;
  }

  /** Pauses the input until `pending` settles. `proceed` then answers in place of `push`. */
  protected after<R>(pending: PromiseLike<R>, proceed: (value: R) => boolean): false {
    Promise.resolve(pending).then(
      (value) => !this.closed && proceed(value) && this.resume(),
      (error) => this.abort(error),
    );
    return false;
  }
}
