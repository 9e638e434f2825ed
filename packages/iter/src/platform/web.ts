import { crc32 } from "../gzip/crc32.js";
import { PortableInflater } from "../gzip/portable-inflater.js";
import type { Context, Files, Platform } from "./platform.js";

const NO_CONTEXT: Context = { runInAsyncScope: (fn, self, ...args) => fn.apply(self, args) };
// Taken at load, so that fake timers in users' tests cannot stall a loop.
const { setTimeout } = globalThis;

export const files: Files = {
  openInput: () => refuse("read(path)", "Use enumerate(file.stream()) or enumerate(response.body)."),
  openOutput: () => refuse("writeTo(path)", "Pass a WritableStream, or use bytes() or text()."),
};

export const platform: Platform = {
  allocate: (size) => new Uint8Array(size),
  stdout: () => refuse("toStdout()", "Use forEach((item) => console.log(item))."),
  isStandardStream: () => false,
  createGzip: () => new CompressionStream("gzip"),
  inflation: { createInflater: () => new PortableInflater(), crc32 },
  coreCount: () => globalThis.navigator?.hardwareConcurrency || 4,
  sizeOfFile: () => undefined,
  nextTurn,
  captureContext: () => NO_CONTEXT,
  warn: (message) => console.warn(message),
};

function nextTurn(callback: () => void): void {
  // Browsers delay nested and background timers, but not messages. Some edge runtimes have only timers.
  if (typeof MessageChannel === "undefined") {
    setTimeout(callback, 0);
    return;
  }
  const { port1, port2 } = new MessageChannel();
  port1.onmessage = () => {
    port1.close();
    callback();
  };
  port2.postMessage(undefined);
}

function refuse(what: string, advice: string): never {
  throw new Error(`${what} is not available in a browser. ${advice}`);
}
