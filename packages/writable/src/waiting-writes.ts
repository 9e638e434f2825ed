interface Process {
  on?(event: "beforeExit", listener: () => void): unknown;
  emitWarning?(message: string): void;
}

/** Browsers have none, and their programs do not end. */
const { process } = globalThis as { process?: Process };
let waiting = 0;
let listening = false;
let warned = false;

/**
 * Counts the writes, of all queues, that wait for room. A promise does not keep a program running, so one whose
 * writes are stuck would otherwise end in silence, with its work half done.
 */
export function countWaitingWrites(change: number): void {
  waiting += change;
  if (listening) return;
  listening = true;
  process?.on?.("beforeExit", warnIfStuck);
}

function warnIfStuck(): void {
  // The warning gives the event loop more to do, and so this is called again.
  if (waiting === 0 || warned) return;
  warned = true;
  process?.emitWarning?.(
    `The program is ending while ${waiting === 1 ? "a write" : `${waiting} writes`} to a full WritableIterable still ` +
      `${waiting === 1 ? "waits" : "wait"}, so its items were not all read. Start the reader before you await a write. ` +
      "If the reader writes to its own queue, use expand(), or set highWaterMark to Infinity.",
  );
}
