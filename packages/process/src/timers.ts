import timers from "node:timers";

/** How long, in milliseconds, a pipe may stay open after its child has gone before someone else must hold it. */
export const LINGER = 100;

// Fake timers in users' tests must not keep a command from finishing. Some replace the globals before this
// file is loaded, and others this module's functions afterwards. They also stop the clocks and queueMicrotask.
export const { setImmediate, setTimeout, clearTimeout } = timers;

/** Milliseconds since some fixed moment. */
export function now(): number {
  return process.uptime() * 1000;
}

/** Calls back after so many rounds of microtasks, and so before any I/O. */
export function afterMicrotasks(rounds: number, callback: () => void): void {
  void Promise.resolve().then(rounds > 1 ? () => afterMicrotasks(rounds - 1, callback) : callback);
}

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
