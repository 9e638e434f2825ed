import type { Platform } from "./platform.js";

export const platform: Platform = {
  openInput: () => refuse("read(path)", "Use enumerate(file.stream()) or enumerate(response.body)."),
  openOutput: () => refuse("writeTo(path)", "Pass a WritableStream, or use bytes() or text()."),
  allocate: (size) => new Uint8Array(size),
  stdout: () => refuse("toStdout()", "Use forEach((item) => console.log(item))."),
  isStandardStream: () => false,
  createGzip: () => new CompressionStream("gzip"),
  createGunzip: () => new DecompressionStream("gzip"),
  coreCount: () => globalThis.navigator?.hardwareConcurrency || 4,
};

function refuse(what: string, advice: string): never {
  throw new Error(`${what} is not available in a browser. ${advice}`);
}
