// Loaded with --import, it reports the process's peak resident memory to descriptor 3.
import { existsSync, readFileSync, writeSync } from "node:fs";

process.on("exit", () => {
  // On Linux, maxRSS starts from the size of the parent, and VmHWM does not.
  const kibibytes = existsSync("/proc/self/status")
    ? Number(/VmHWM:\s*(\d+)/.exec(readFileSync("/proc/self/status", "utf8"))[1])
    : process.resourceUsage().maxRSS;
  writeSync(3, JSON.stringify({ peakBytes: kibibytes * 1024 }));
});
