/**
 * The protocol that joins stages, in this package and across packages.
 *
 *   source[OPEN](sink) ──▶ flow        items:    source ──push / end / fail──▶ sink
 *                                      control:  source ◀───resume / close──── the opener
 *
 * 1. Opening starts no work and never throws. A new flow is paused.
 * 2. `resume` lets a paused flow run: it pushes items, at once or later, until `push` returns false
 *    or it calls `end` or `fail`. Never resume a running flow, nor from inside a call to its sink.
 * 3. A paused flow says nothing, not even `end` or `fail`, so errors cannot overtake items.
 * 4. No method throws. An error travels downstream through `fail`.
 * 5. Whoever opens a flow closes it, however it ends. After `close` the sink hears nothing more.
 *
 * A source that holds many items pushes them in a plain loop, so a promise is made only where
 * something really waits, and each item still passes every stage before the next one starts.
 */
export const OPEN: unique symbol = Symbol.for("procflow.open");

/** The receiving end of a flow. */
export interface Sink<T> {
  /** Takes one item. Returns false to pause the flow until `resume`. */
  push(item: T): boolean;
  end(): void;
  /**
   * `whole` says that the items were not cut short, as when a command has printed all and exits with 1.
   * A step that has passed on all it was given passes this on too.
   */
  fail(error: unknown, whole?: boolean): void;
  /**
   * An error that need not wait its turn: an abort, or the disposal of the source. Unlike the rest, it may
   * come while the flow is paused. A sink that does not close the flow in answer hears `fail` as usual.
   */
  cancel?(reason: unknown): void;
  /** The sink is done with each chunk of bytes when it wants the next, so the flow may reuse the memory. */
  readonly borrows?: boolean;
  /** The sink reads each item, so one that is both a promise and an async iterable must reach it unawaited. */
  readonly readsItems?: boolean;
  /** How many steps a call to this sink may pass through. Past a limit, the next source gets a fresh stack. */
  readonly chainDepth?: number;
}

/** One pass over a source. */
export interface Flow {
  resume(): void;
  /**
   * Releases the source. Allowed at any time, more than once, and before the first `resume`.
   * A returned promise covers the clean-up alone: it never waits for a pending read.
   */
  close(): Promise<void> | undefined;
}

/** An async iterable that also speaks the protocol. */
export interface Source<T> extends AsyncIterable<T> {
  [OPEN](sink: Sink<T>): Flow;
}

/** A step of a pipeline. Any `async function*` that takes an async iterable is one. */
export type Transformer<T, U> = (source: AsyncIterable<T>) => AsyncIterable<U>;

/** Another name for `Transformer`, as in @j50n/proc. */
export type TransformerFunction<T, U> = Transformer<T, U>;

/** The end of a pipeline: consumes the source and gives one result. */
export type Terminal<T, R> = (source: AsyncIterable<T>) => Promise<R>;

/** Stands in for the sink of a closed flow, so that work which finishes late needs no check. */
export const CLOSED_SINK: Sink<unknown> = { push: () => false, end() {}, fail() {} };

/** The `chainDepth` of a step that speaks to `sink`. */
export function depthBelow(sink: Sink<never>): number {
  return (sink.chainDepth ?? 0) + 1;
}

/** Starts closing a flow without waiting. A failure shows when its owner calls `close` again. */
export function closeEarly(flow: Flow): void {
  flow.close()?.catch(() => {});
}

/** Closes several flows. Settles when all are released, and rejects with the first failure. */
export function closeAll(flows: Iterable<Pick<Flow, "close"> | undefined>): Promise<void> | undefined {
  let closing: Promise<void>[] | undefined;
  for (const flow of flows) {
    const pending = flow?.close();
    if (!pending) continue;
    closing ??= [];
    closing.push(pending);
  }
  if (!closing) return undefined;
  return Promise.allSettled(closing).then((results) => {
    for (const result of results) if (result.status === "rejected") throw result.reason;
  });
}

/** What work in progress is told when its pipeline no longer wants the result. */
export function closedError(): Error {
  return new DOMException("The pipeline was closed before it had finished.", "AbortError");
}

/** The source was disposed of while a pipeline was reading it. No operator recovers from this. */
export class DisposedError extends Error {
  override readonly name = "AbortError";
  override readonly message = "The source was disposed of while it was being read.";
  readonly code = "ERR_SOURCE_DISPOSED";
}

/** By its code, as a program may hold two copies of this package, each with its own class. */
export function isDisposal(error: unknown): boolean {
  return (error as Partial<DisposedError> | undefined)?.code === "ERR_SOURCE_DISPOSED";
}
