import { describe } from "@procflow/iter/engine";

/** How a `WritableIterable` queues, and what it does when it closes. */
export interface WritableOptions {
  /** Runs once, when the writer closes or the reader leaves. Its failure goes to whichever of them did. */
  onclose?: () => unknown;
  /** How many unread items fit before `overflow` applies. Default 1024. */
  highWaterMark?: number;
  /** What a write does when the queue is full. Default `"wait"`. */
  overflow?: "wait" | "drop-oldest" | "drop-newest" | "error";
}

const OVERFLOWS = ["wait", "drop-oldest", "drop-newest", "error"];

/** Fills in the defaults. Throws for an unknown option or a bad value. */
export function resolveOptions(options: WritableOptions = {}): Required<WritableOptions> {
  if (typeof options !== "object" || options === null)
    throw new TypeError(`The options must be an object, but got ${describe(options)}.`);
  const { onclose = () => {}, highWaterMark = 1024, overflow = "wait", ...rest } = options;
  const [unknown] = Object.keys(rest);
  if (unknown !== undefined)
    throw new TypeError(`Unknown option "${unknown}". A queue takes onclose, highWaterMark and overflow.`);
  if (typeof onclose !== "function")
    throw new TypeError(`onclose must be a function, but got ${describe(onclose)}.`);
  if (highWaterMark !== Infinity && !(Number.isInteger(highWaterMark) && highWaterMark >= 0))
    throw new RangeError(
      `highWaterMark must be a whole number from 0, or Infinity, but got ${describe(highWaterMark)}.`,
    );
  if (!OVERFLOWS.includes(overflow))
    throw new TypeError(`overflow must be one of ${OVERFLOWS.join(", ")}, but got ${describe(overflow)}.`);
  return { onclose, highWaterMark, overflow };
}
