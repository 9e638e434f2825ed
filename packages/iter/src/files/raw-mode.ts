import { isatty } from "node:tty";

let following = false;

/**
 * Node takes the terminal out of raw mode when it dies of a signal, but the first listener for that signal ends
 * this for good, so from then on it is our job. Listening all the time would keep signals from stopping
 * synchronous work, and no event tells of raw mode, which leaves wrapping the method that sets it.
 */
export function followRawMode(onExit: (cleanup: (signal?: string) => void) => () => void): void {
  if (following) return;
  following = true;
  if (process.platform === "win32" || !stdinIsTerminal()) return;
  const { stdin } = process;
  const { setRawMode } = stdin;
  // A worker's stdin is no terminal.
  if (!setRawMode) return;
  let cancel: (() => void) | undefined;
  const follow = () => {
    const previous = cancel;
    cancel = stdin.isRaw ? onExit(leaveRawMode) : undefined;
    previous?.();
  };
  stdin.setRawMode = (mode) => {
    const result = setRawMode.call(stdin, mode);
    follow();
    return result;
  };
  follow();
}

function leaveRawMode(signal?: string): void {
  // After SIGHUP the terminal is gone, which is no reason to die of an error instead.
  if (signal) process.stdin.once("error", () => {}).setRawMode(false);
}

function stdinIsTerminal(): boolean {
  try {
    return isatty(0);
  } catch {
    // Deno was not allowed to look.
    return false;
  }
}
