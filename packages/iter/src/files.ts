export type { Output } from "./files/direct-output.js";
export { type Input, openInput } from "./files/input.js";
export { onExit } from "./files/on-exit.js";
export { type OutputOptions, openOutput } from "./files/output.js";
export { gzipInto } from "./gzip/zlib.js";
