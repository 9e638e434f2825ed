import { isatty } from "node:tty";
import type { Exit } from "../outcome.js";
import { afterPoll, LINGER, sleep } from "../timers.js";

/** How Windows reports a process that Ctrl-C has ended. */
const STATUS_CONTROL_C_EXIT = 0xc000013a;

const running = new Set<object>();
let interrupted = false;

/**
 * Waits for a child that has the terminal, by the rule of a shell script: Ctrl-C is the child's to answer.
 * If it lives on, as a pager or a REPL does, so does the parent. If it dies of it, the parent follows.
 */
export async function inForeground(exited: Promise<Exit>): Promise<Exit> {
  if (!isatty(0) && !isatty(1)) return exited;
  running.add(exited);
  try {
    const exit = await exited;
    // Our own signal may be delivered after the news of the child's.
    await afterPoll();
    if (interrupted && (exit.signal === "SIGINT" || exit.code === STATUS_CONTROL_C_EXIT)) {
      running.clear();
      process.emit("SIGINT", "SIGINT");
      // Another library may have raised it anew, and the script must not go on meanwhile.
      await sleep(LINGER);
    }
    return exit;
  } finally {
    running.delete(exited);
    if (running.size === 0) interrupted = false;
  }
}

/** Whether a signal that would end the parent has to wait for the answer of a child. */
export function holdsInterrupt(signal: string): boolean {
  if (signal !== "SIGINT" || running.size === 0) return false;
  interrupted = true;
  return true;
}
