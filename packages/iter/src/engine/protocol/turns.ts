/**
 * A source that never waits would keep timers, I/O and other sources from ever running. So such sources
 * ask `turnIsOver` as they go, and when it says so they go on from `nextTurn`.
 */
const TURN_MS = 8;
const ITEMS_PER_CLOCK_READ = 256;

// Taken at load, so that fake timers in users' tests cannot stall a plain loop. Not `performance`, whose
// first use costs Node milliseconds.
export const { now } = Date;
const immediate = globalThis.setImmediate as ((callback: () => void) => unknown) | undefined;

// Shared by all sources, as nested loops can each be short and still endless together.
let turnStart = 0;

/** Whether a source that has given `count` items should let the event loop run. */
export function turnIsOver(count: number): boolean {
  return (count & (ITEMS_PER_CLOCK_READ - 1)) === ITEMS_PER_CLOCK_READ - 1 && timeIsUp();
}

/** As `turnIsOver`, for a loop that counts for itself. */
export function timeIsUp(): boolean {
  // The clock may be set back.
  return Math.abs(now() - turnStart) > TURN_MS;
}

/** Calls back after the event loop has gone round. */
export function nextTurn(callback: () => void): void {
  const begin = () => {
    turnStart = now();
    callback();
  };
  if (immediate) {
    immediate(begin);
    return;
  }
  // Browsers delay nested and background timers, but not messages.
  const { port1, port2 } = new MessageChannel();
  port1.onmessage = () => {
    port1.close();
    begin();
  };
  port2.postMessage(undefined);
}
