import { onAbort } from "../engine/adapters/on-abort.js";
import { isSignal } from "../engine/arguments/checks.js";
import type { Target, TargetEvents } from "./target.js";

/** Something that takes items one at a time. */
export interface Writable<T> {
  /** Resolves true when the item is taken, and false if the reader has left. Rejects after `close`. */
  write(item: T): Promise<boolean>;
  /** Ends the items. The reader gets `error`, if there is one, after those written before. */
  close(error?: unknown): Promise<void>;
  readonly isClosed: boolean;
}

export function writableTarget<T>(writable: Writable<T>, keepOpen: boolean, events: TargetEvents): Target<T> {
  // A WritableIterable tells in this way that its reader has left.
  const { signal } = writable as { signal?: unknown };
  const stopListening = isSignal(signal) ? onAbort(signal, () => events.end()) : undefined;
  if (isSignal(signal) && signal.aborted && !writable.isClosed) events.end();
  const close = async (error?: unknown) => {
    stopListening?.();
    if (!keepOpen) await writable.close(error);
  };
  return { write: (item) => writable.write(item), finish: close, abort: close };
}
