import { FlowIterator } from "./iterator.js";
import { LINES, type LinesMark } from "./marks.js";
import { type Flow, OPEN, type Sink, type Source } from "./protocol.js";
import { MAX_CHAIN_DEPTH, StackBreak } from "./stack-break.js";

/** Makes an async iterable from a function that opens one pass over it. `itemsOf` is the source that it picks from. */
export function createSource<T>(open: (sink: Sink<T>) => Flow, itemsOf?: object): Source<T> {
  return new OpenedSource(open, itemsOf);
}

/** Makes a source that can be read once. A second pass fails, and names `what` was read. */
export function createOneShotSource<T>(
  what: string,
  open: (sink: Sink<T>) => Flow,
  itemsOf?: object,
): Source<T> {
  let used = false;
  return createSource((sink) => {
    if (used) {
      const advice = "Create it again, or share it with cache() or tee().";
      return failedFlow(
        sink,
        new AlreadyReadError(`This ${what} can be read only once and was already read. ${advice}`),
      );
    }
    used = true;
    return open(sink);
  }, itemsOf);
}

/** A second pass over a source that allows only one. */
export class AlreadyReadError extends TypeError {
  readonly code = "ERR_ALREADY_READ";
}

/** By its code, as a program may hold two copies of this package, each with its own class. */
export function isAlreadyRead(error: unknown): boolean {
  return (error as Partial<AlreadyReadError> | undefined)?.code === "ERR_ALREADY_READ";
}

/** A flow that has nothing to give but an error. */
export function failedFlow(sink: Sink<never>, error: unknown): Flow {
  return { resume: () => sink.fail(error), close: () => undefined };
}

export class OpenedSource<T> implements Source<T> {
  readonly [LINES]: LinesMark;

  constructor(
    private readonly open: (sink: Sink<T>) => Flow,
    itemsOf: object | undefined,
  ) {
    this[LINES] = itemsOf;
  }

  [OPEN](sink: Sink<T>): Flow {
    return (sink.chainDepth ?? 0) < MAX_CHAIN_DEPTH ? this.open(sink) : new StackBreak(this.open, sink);
  }

  [Symbol.asyncIterator](): AsyncIterableIterator<T> {
    return new FlowIterator(this);
  }
}
