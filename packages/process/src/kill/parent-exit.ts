import { onExit } from "@procflow/iter/files";
import { afterPoll, clearTimeout, now, setTimeout } from "../timers.js";
import type { Family } from "./family.js";
import { holdsInterrupt } from "./foreground.js";
import { tellWatchdog } from "./watchdog.js";

/** Ctrl-C reaches the children by itself. Their own clean-up gets this long, in milliseconds, undisturbed. */
const INTERRUPT_GRACE = 1000;

/** This many commands, each within `GAP` milliseconds of the last, are taken for a loop. */
const LOOP = 5;
const GAP = 20;

const families = new Set<Family>();
let stopListening: (() => void) | undefined;
let idleSince = -Infinity;
let streak = 0;
let idleTimer: ReturnType<typeof setTimeout> | undefined;

/** Sees to it that a family does not outlive this process. */
export function guard(family: Family): void {
  if (families.size === 0) streak = now() - idleSince < GAP ? streak + 1 : 0;
  clearTimeout(idleTimer);
  families.add(family);
  stopListening ??= onExit(endAll, holdsInterrupt);
  childrenChanged();
}

/** To be called when a guarded child has started or exited. */
export function childrenChanged(): void {
  tellWatchdog(families);
}

/**
 * The listeners go with the last family, so that Ctrl-C stops synchronous work again. But a signal that
 * is caught just as they go is lost, and a loop would take that risk at every round, so there they stay.
 */
export async function unguard(family: Family): Promise<void> {
  if (!families.delete(family) || families.size > 0) return;
  if (streak < LOOP) await stopIfIdle();
  else idleTimer = setTimeout(stopIfIdle, GAP);
  idleSince = now();
}

async function stopIfIdle(): Promise<void> {
  // Lets a signal that was caught earlier reach its listener.
  await afterPoll();
  if (families.size > 0) return;
  stopListening?.();
  stopListening = undefined;
}

/** Blocks until the children have gone, since no timer runs in a process that is exiting. */
function endAll(signal?: string): void {
  const due = [...families];
  families.clear();
  stopListening = undefined;
  childrenChanged();
  for (const family of due) family.parentIsExiting = true;
  const deadline = now() + (signal === "SIGINT" ? INTERRUPT_GRACE : 0);
  while (now() < deadline && due.some((family) => family.isAlive())) block(10);
  for (let endings = due.map((family) => family.end(family.killSignal)); endings.length > 0; ) {
    const steps = endings.map((ending) => ending.next());
    endings = endings.filter((_, index) => !steps[index]?.done);
    block(Math.max(...steps.map(({ value }) => value ?? 0)));
  }
}

function block(ms: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
}
