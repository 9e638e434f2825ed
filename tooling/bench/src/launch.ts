import { spawn } from "node:child_process";
import { once } from "node:events";
import { closeSync, openSync } from "node:fs";
import { devNull } from "node:os";
import type { Readable } from "node:stream";
import { text } from "node:stream/consumers";
import { type Command, contestantsFolder } from "./cases/contestant.js";

// These can add 0.1 s to each start of Node, which would pull the ratios of short runs towards 1.
const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined, NODE_OPTIONS: undefined };

/** A run that takes longer is ended, and its case fails. */
const LONGEST_RUN_MS = 120_000;

export interface Run {
  seconds: number;
  /** What the work returned, which all contestants must agree on. */
  result?: unknown;
  peakBytes?: number;
}

/**
 * Runs a command with its stdout going to the file `output`. Gives the `seconds` of the whole process,
 * overlaid with what the process reported on descriptor 3. Rejects with its stderr when it fails.
 */
export async function launch([command, ...args]: Command, output = devNull): Promise<Run> {
  const sink = openSync(output, "w");
  try {
    const start = performance.now();
    const child = spawn(command, args, {
      cwd: contestantsFolder,
      env,
      timeout: LONGEST_RUN_MS,
      stdio: ["ignore", sink, "pipe", "pipe"],
    });
    const [[code, signal], stderr, report] = await Promise.all([
      once(child, "exit"),
      text(child.stderr as Readable),
      text(child.stdio[3] as Readable),
    ]);
    const seconds = (performance.now() - start) / 1000;
    if (code !== 0)
      throw new Error(`${[command, ...args].join(" ")} ended with ${signal ?? code}:\n${stderr}`);
    return { seconds, ...JSON.parse(report || "{}") };
  } finally {
    closeSync(sink);
  }
}
