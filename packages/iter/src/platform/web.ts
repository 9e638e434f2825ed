import { crc32 } from "../gzip/crc32.js";
import { PortableInflater } from "../gzip/portable-inflater.js";
import type { Platform } from "./platform.js";

export const platform: Platform = {
  openInput: () => refuse("read(path)", "Use enumerate(file.stream()) or enumerate(response.body)."),
  openOutput: () => refuse("writeTo(path)", "Pass a WritableStream, or use bytes() or text()."),
  allocate: (size) => new Uint8Array(size),
  stdout: () => refuse("toStdout()", "Use forEach((item) => console.log(item))."),
  isStandardStream: () => false,
  createGzip: () => new CompressionStream("gzip"),
  inflation: { createInflater: () => new PortableInflater(), crc32 },
  coreCount: () => globalThis.navigator?.hardwareConcurrency || 4,
  warn: (message) => console.warn(message),
};

function refuse(what: string, advice: string): never {
  throw new Error(`${what} is not available in a browser. ${advice}`);
}
