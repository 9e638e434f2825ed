import { AsyncResource } from "node:async_hooks";
import fs from "node:fs";
import { availableParallelism } from "node:os";
import timers from "node:timers";
import { openInput } from "../files/input.js";
import { openOutput } from "../files/output.js";
import { createGzip, zlibInflation } from "../gzip/zlib.js";
import type { Files, Platform } from "./platform.js";

// Taken at load, and not from the globals, which fake timers may have replaced by now.
const { setImmediate } = timers;

export const files: Files = { openInput, openOutput };

export const platform: Platform = {
  allocate: (size) => new Uint8Array(Buffer.allocUnsafeSlow(size).buffer, 0, size),
  stdout: () => process.stdout,
  isStandardStream(stream) {
    const { fd } = stream as { fd?: unknown };
    return (fd === 1 && stream === process.stdout) || (fd === 2 && stream === process.stderr);
  },
  createGzip,
  inflation: zlibInflation,
  coreCount: () => availableParallelism(),
  sizeOfFile(file) {
    try {
      const stats = fs.statSync(file);
      return stats.isFile() ? stats.size : undefined;
    } catch {
      // Reading the file will tell what is wrong with it.
      return undefined;
    }
  },
  nextTurn: (callback) => void setImmediate(callback),
  captureContext: () => new AsyncResource("procflow"),
  warn: (message) => process.emitWarning(message),
};
