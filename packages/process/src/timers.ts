/** How long, in milliseconds, a pipe may stay open after its child has gone before someone else must hold it. */
export const LINGER = 100;

// Taken at load, so that fake timers in users' tests cannot keep a command from finishing.
export const { setImmediate, setTimeout, clearTimeout } = globalThis;

/** Tells whether `event` resolves within `ms`. It leaves no timer behind. */
export function within(ms: number, event: Promise<unknown>): Promise<boolean> {
  return new Promise((resolve) => {
    // After a stall, timers run before the I/O that came in time. Two turns let it be read and closed.
    const timer = setTimeout(() => void afterPoll().then(() => resolve(false)), ms);
    void event.then(() => {
      clearTimeout(timer);
      resolve(true);
    });
  });
}

export function sleep(ms: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, ms));
}

/** Resolves once the event loop has looked for I/O and signals, whichever phase it is in now. */
export function afterPoll(): Promise<void> {
  return new Promise((resolve) => setImmediate(() => setImmediate(resolve)));
}
