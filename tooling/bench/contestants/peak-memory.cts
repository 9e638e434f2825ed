// Loaded with --require, it reports the process's peak resident memory to descriptor 3.
import fs = require("node:fs");
import threads = require("node:worker_threads");

if (threads.isMainThread)
  process.on("exit", () => {
    // On Linux, maxRSS starts from the size of the parent, and VmHWM does not.
    const kibibytes = fs.existsSync("/proc/self/status")
      ? Number(/VmHWM:\s*(\d+)/.exec(fs.readFileSync("/proc/self/status", "utf8"))?.[1])
      : process.resourceUsage().maxRSS;
    fs.writeSync(3, JSON.stringify({ peakBytes: kibibytes * 1024 }));
  });
