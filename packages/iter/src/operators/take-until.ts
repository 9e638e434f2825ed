import { onAbort } from "../engine/adapters/on-abort.js";
import { isAsyncIterable, toSource } from "../engine/adapters/to-source.js";
import { badArgument, isSignal } from "../engine/arguments/checks.js";
import { createSource } from "../engine/protocol/create-source.js";
import {
  closeAll,
  closeEarly,
  type Flow,
  OPEN,
  type Sink,
  type Source,
  type Transformer,
} from "../engine/protocol/protocol.js";
import { isThenable } from "../engine/protocol/thenable.js";
import { Pace } from "../engine/protocol/turns.js";
import { BufferedStage } from "../engine/stages/buffered-stage.js";
import { selector } from "../engine/stages/stage.js";

/** What can end `takeUntil`. */
export type Notifier = PromiseLike<unknown> | AbortSignal | AsyncIterable<unknown>;

/**
 * Ends without an error when a promise resolves, a signal aborts or an async iterable gives an item, even
 * while the source is silent. An error of the notifier fails the pipeline.
 */
export function takeUntil<T>(notifier: Notifier): Transformer<T, T> {
  const stop = notifierSource(notifier);
  return selector((source, sink) => new UntilStage(source, sink, stop));
}

/** Closes the source and fails with the signal's reason when it aborts, even while the source is silent. */
export function withSignal<T>(signal: AbortSignal): Transformer<T, T> {
  if (!isSignal(signal)) throw badArgument("withSignal: the signal", "an AbortSignal", signal);
  return takeUntil(whenAborted(signal, (sink) => sink.fail(signal.reason)));
}

function notifierSource(notifier: Notifier): Source<unknown> {
  if (isSignal(notifier)) return whenAborted(notifier, (sink) => sink.push(undefined));
  if (isAsyncIterable(notifier)) return toSource(notifier);
  if (!isThenable(notifier))
    throw badArgument("takeUntil: the notifier", "a promise, an AbortSignal or an async iterable", notifier);
  const promise = Promise.resolve(notifier);
  // A rejection before the pass starts is reported by the pass.
  promise.catch(() => {});
  return toSource([promise]);
}

function whenAborted(signal: AbortSignal, tell: (sink: Sink<undefined>) => void): Source<undefined> {
  return createSource((sink) => {
    let stopListening: (() => void) | undefined;
    return {
      resume() {
        if (signal.aborted) tell(sink);
        else stopListening = onAbort(signal, () => tell(sink));
      },
      close: () => void stopListening?.(),
    };
  });
}

class UntilStage<T> extends BufferedStage<T, T> {
  private readonly notifier: Flow;
  private started = false;

  constructor(source: Source<T>, sink: Sink<T>, stop: Source<unknown>) {
    super(source, sink, Pace.alert());
    this.notifier = stop[OPEN]({
      push: () => {
        closeEarly(this.notifier);
        closeEarly(this.upstream);
        this.outlet.end();
        return false;
      },
      end() {},
      fail: (error) => this.cancel(error),
    });
  }

  protected accept(item: T): void {
    this.outlet.emit(item);
  }

  override cancel(reason: unknown): void {
    closeEarly(this.upstream);
    this.outlet.cancel(reason);
  }

  override resume(): void {
    this.outlet.resume();
    if (this.started) this.pull();
    else if (!this.outlet.ended) {
      this.started = true;
      this.notifier.resume();
      // A promise that is settled already says so in a microtask, and must come before the first item.
      void Promise.resolve().then(() => this.pull());
    }
  }

  override close(): Promise<void> | undefined {
    this.outlet.close();
    return closeAll([this.upstream, this.notifier]);
  }
}
