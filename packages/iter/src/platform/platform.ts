import type { NodeReadable } from "../engine/adapters/node-stream-flow.js";
import type { Output } from "../files/direct-output.js";
import type { Input } from "../files/input.js";
import type { OutputOptions } from "../files/output.js";
import type { Inflation } from "../gzip/inflation.js";
import type { NodeWritable } from "../targets/node-target.js";

/** What differs between Node and browsers. A member that a platform lacks throws. */
export interface Platform {
  /** A buffer that need not be zeroed. */
  allocate(size: number): Uint8Array;
  stdout(): NodeWritable;
  /** Whether a stream is the process's stdout or stderr, which must stay open. */
  isStandardStream(stream: object): boolean;
  createGzip(): Codec;
  readonly inflation: Inflation;
  coreCount(): number;
  /** The length of a regular file, and undefined for anything else. */
  sizeOfFile(file: string | URL): number | undefined;
  /** Calls back after the event loop has gone round, whatever fake timers a test has installed. */
  nextTurn(callback: () => void): void;
  /** The present AsyncLocalStorage context, where there is such a thing. */
  captureContext(): Context;
  /** Tells the programmer of a likely mistake. */
  warn(message: string): void;
}

/** Apart from `Platform`, so that a bundle which opens no file leaves their code out. */
export interface Files {
  openInput(file: string | URL): Input;
  openOutput(file: string | URL, options: OutputOptions): Output;
}

export interface Context {
  runInAsyncScope<A extends unknown[], R>(fn: (...args: A) => R, self?: unknown, ...args: A): R;
}

type Codec = (NodeReadable & NodeWritable) | CompressionStream;
