import { readFileSync } from "node:fs";
import { availableParallelism } from "node:os";

/** How many threads to use, of those `wanted`. Unless the user has `insisted` on a number, there is one for each core at most. */
export function threadsAllowed(wanted: number, insisted: boolean): number {
  if (hasAddressLimit()) return 1;
  return insisted ? wanted : Math.min(wanted, availableParallelism());
}

/** Under `ulimit -v`, a worker that cannot reserve its addresses aborts the whole process. */
function hasAddressLimit(): boolean {
  try {
    return /^Max address space +\d/m.test(readFileSync("/proc/self/limits", "latin1"));
  } catch {
    // Only Linux has this file, and other systems seldom have such a limit.
    return false;
  }
}
