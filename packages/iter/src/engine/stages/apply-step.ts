import { type AnyIterable, toSource } from "../adapters/to-source.js";
import { createSource, failedFlow, OpenedSource } from "../protocol/create-source.js";
import { FlowIterator } from "../protocol/iterator.js";
import { inheritWholeItems, LINES, type LinesMark, SHARES_INPUT } from "../protocol/marks.js";
import {
  CLOSED_SINK,
  closeAll,
  closedError,
  type Flow,
  OPEN,
  type Sink,
  type Source,
} from "../protocol/protocol.js";
import { BufferedStage } from "./buffered-stage.js";
import { Stage } from "./stage.js";

/**
 * Calls a step that may be anyone's code, such as an `async function*`, and makes it end as a built-in one
 * does: its input is closed even if it never read it or is stuck on it, and each pass calls it afresh.
 * A result that `isPipeline` refuses, such as a terminal's promise, is returned as it is.
 */
export function applyStep<T>(
  source: Source<T>,
  step: (input: AsyncIterable<T>) => unknown,
  isPipeline: (output: unknown) => boolean,
): unknown {
  if (SHARES_INPUT in step) return step(source);
  let unused: Lease<T> | undefined = new Lease(source, step);
  const { output } = unused;
  if (!isPipeline(output)) return output;
  const result = createSource((sink) => {
    try {
      const lease = unused ?? new Lease(source, step);
      unused = undefined;
      return lease.openOutput(sink);
    } catch (error) {
      return failedFlow(sink, error);
    }
  }, output as object);
  return output === unused ? result : inheritWholeItems(result, output as object);
}

/** The input of one call of a step. */
class Lease<T> implements Source<T> {
  readonly output: unknown;
  readonly [LINES]: LinesMark;
  private readonly relays = new Set<Relay<T>>();
  /** Stages that speak the protocol open their input at once and close it themselves. */
  private trusted = true;
  private opened = false;
  private revoked = false;

  constructor(
    private readonly source: Source<T>,
    step: (input: AsyncIterable<T>) => unknown,
  ) {
    this[LINES] = source;
    this.output = step(inheritWholeItems(this, source));
    this.trusted = false;
  }

  [OPEN](sink: Sink<T>): Flow {
    if (!this.trusted) return this.relay(sink);
    this.opened = true;
    return this.source[OPEN](sink);
  }

  [Symbol.asyncIterator](): AsyncIterator<T> {
    return new FlowIterator(createSource((sink) => this.relay(sink)));
  }

  openOutput(sink: Sink<unknown>): Flow {
    this.trusted = true;
    const output = toSource(this.output as AnyIterable<unknown>);
    const isOperator = this.output instanceof OpenedSource || this.output === this;
    const flow = isOperator ? output[OPEN](sink) : new StepOutput(output, sink, this.relays);
    this.trusted = false;
    if (this.opened && this.relays.size === 0) return flow;
    let closing: Promise<void> | undefined;
    return {
      resume: () => flow.resume(),
      close: () => {
        if (this.revoked) return closing;
        if (!this.opened) this.relay(CLOSED_SINK);
        this.revoked = true;
        const relays = [...this.relays];
        closing = closeAll([flow, ...relays.map((relay) => relay.input)]);
        // An error, as an end would let the step take part of its input for all of it.
        for (const relay of relays) relay.cancel(closedError());
        return closing;
      },
    };
  }

  private relay(sink: Sink<T>): Flow {
    if (this.revoked) return failedFlow(sink, closedError());
    this.opened = true;
    const relay = new Relay(this.source, sink);
    this.relays.add(relay);
    return relay;
  }
}

/** Passes items on unchanged, and can be cancelled at any time. */
class Relay<T> extends BufferedStage<T, T> {
  readonly input = this.upstream;
  wholeFailure: { error: unknown } | undefined = undefined;

  protected accept(item: T): void {
    this.outlet.emit(item);
  }

  override fail(error: unknown, whole?: boolean): void {
    if (whole) this.wholeFailure = { error };
    super.fail(error, whole);
  }
}

/** An error that goes through a `for await` loses its `whole`, and gets it back here. */
class StepOutput<T> extends Stage<T, T> {
  constructor(
    source: Source<T>,
    sink: Sink<T>,
    private readonly relays: Iterable<Pick<Relay<T>, "wholeFailure">>,
  ) {
    super(source, sink);
  }

  get borrows(): boolean {
    return this.sink.borrows === true;
  }

  push(item: T): boolean {
    return this.sink.push(item);
  }

  override fail(error: unknown, whole?: boolean): void {
    const cameWhole = [...this.relays].some(
      ({ wholeFailure }) => wholeFailure && wholeFailure.error === error,
    );
    super.fail(error, whole || cameWhole);
  }
}
