import { builtin } from "../files/builtins.js";
import { openInput } from "../files/input.js";
import { openOutput } from "../files/output.js";
import { createGzip, zlibInflation } from "../gzip/zlib.js";
import type { Platform } from "./platform.js";

export const platform: Platform = {
  openInput,
  openOutput,
  allocate: (size) => new Uint8Array(Buffer.allocUnsafeSlow(size).buffer, 0, size),
  stdout: () => process.stdout,
  isStandardStream(stream) {
    const { fd } = stream as { fd?: unknown };
    return (fd === 1 && stream === process.stdout) || (fd === 2 && stream === process.stderr);
  },
  createGzip,
  inflation: zlibInflation,
  coreCount: () => builtin("node:os").availableParallelism(),
  warn: (message) => process.emitWarning(message),
};
