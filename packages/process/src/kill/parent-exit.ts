import { onExit } from "@procflow/iter/files";
import { afterPoll } from "../within.js";
import type { Family } from "./family.js";

/** Ctrl-C reaches the children by itself. Their own clean-up gets this long, in milliseconds, undisturbed. */
const INTERRUPT_GRACE = 1000;

const families = new Set<Family>();
let stopListening: (() => void) | undefined;

/** Sees to it that a family does not outlive this process. Listeners exist only while there is one. */
export function guard(family: Family): void {
  families.add(family);
  stopListening ??= onExit(endAll);
}

export async function unguard(family: Family): Promise<void> {
  if (!families.delete(family) || families.size > 0) return;
  // A signal that was caught but not yet handed to its listener is lost when the listener goes.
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
  const deadline = performance.now() + (signal === "SIGINT" ? INTERRUPT_GRACE : 0);
  while (performance.now() < deadline && due.some((family) => family.isAlive())) block(10);
  for (let endings = due.map((family) => family.end("SIGTERM")); endings.length > 0; ) {
    const steps = endings.map((ending) => ending.next());
    endings = endings.filter((_, index) => !steps[index]?.done);
    block(Math.max(...steps.map(({ value }) => value ?? 0)));
  }
}

function block(ms: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
}
