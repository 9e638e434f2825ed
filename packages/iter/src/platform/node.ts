import { builtin } from "../files/builtins.js";
import { openInput } from "../files/input.js";
import { openOutput } from "../files/output.js";
import type { Platform } from "./platform.js";

/** Each chunk costs a trip to the thread pool, so zlib's own 16 KiB are too few. */
const ZLIB_OPTIONS = { chunkSize: 128 * 1024 };

export const platform: Platform = {
  openInput,
  openOutput,
  allocate: (size) => new Uint8Array(Buffer.allocUnsafeSlow(size).buffer, 0, size),
  stdout: () => process.stdout,
  isStandardStream(stream) {
    const { fd } = stream as { fd?: unknown };
    return (fd === 1 && stream === process.stdout) || (fd === 2 && stream === process.stderr);
  },
  createGzip: () => builtin("node:zlib").createGzip(ZLIB_OPTIONS),
  createGunzip: () => builtin("node:zlib").createGunzip(ZLIB_OPTIONS),
  coreCount: () => builtin("node:os").availableParallelism(),
};
