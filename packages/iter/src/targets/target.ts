import type { Awaitable } from "../engine/protocol/thenable.js";

/** Somewhere that items are written to, whatever its kind. */
export interface Target<T> {
  /** Gives false if no more items are wanted. A promise holds back the next item. */
  write(item: T): Awaitable<boolean>;
  /** Settles when the items so far are dealt with, for a target whose `write` answers sooner. */
  written?(): Promise<void>;
  /** After the last item: settles when all is written. */
  finish(): Promise<void>;
  /** After a failure of the source, of a write or of `finish`. With `patient`, a slow reader may catch up. */
  abort(error: unknown, patient?: boolean): Promise<void>;
}

/** How a target speaks up between writes, as the source may be silent for ever. */
export interface TargetEvents {
  fail(error: unknown): void;
  /** No more items are wanted, and that is no error. */
  end(): void;
}

const GRACE_MS = 250;

/** Waits for the last writes of a failed run, but not for ever: the other end may have stopped reading. */
export function withinGrace(writes: Promise<unknown> | undefined): Promise<void> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, GRACE_MS);
    const done = () => resolve(clearTimeout(timer));
    Promise.resolve(writes).then(done, done);
  });
}
