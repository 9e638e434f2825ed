import type { NodeReadable } from "../engine/adapters/node-stream-flow.js";
import type { Output } from "../files/direct-output.js";
import type { Input } from "../files/input.js";
import type { OutputOptions } from "../files/output.js";
import type { Inflation } from "../gzip/inflation.js";
import type { NodeWritable } from "../targets/node-target.js";

/** What differs between Node and browsers. A member that a platform lacks throws. */
export interface Platform {
  openInput(file: string | URL): Input;
  openOutput(file: string | URL, options: OutputOptions): Output;
  /** A buffer that need not be zeroed. */
  allocate(size: number): Uint8Array;
  stdout(): NodeWritable;
  /** Whether a stream is the process's stdout or stderr, which must stay open. */
  isStandardStream(stream: object): boolean;
  createGzip(): Codec;
  readonly inflation: Inflation;
  coreCount(): number;
  /** Tells the programmer of a likely mistake. */
  warn(message: string): void;
}

type Codec = (NodeReadable & NodeWritable) | CompressionStream;
