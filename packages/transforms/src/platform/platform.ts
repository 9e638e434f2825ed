import type { Output } from "@procflow/iter/files";

/** What differs between Node and browsers. It is loaded only when it is needed. */
export interface Platform {
  /** Opens a file that is replaced only on `commit`. */
  openOutput(file: string | URL): Output;
  /** The bytes of a file from `from` up to `to`, or fewer where it ends. */
  readRange(file: string | URL, from: number, to: number): Promise<Uint8Array>;
  gzipInto(output: Output): Output;
  /** Undefined where the runtime has no zstd. */
  zstdInto(output: Output): Output | undefined;
  createZstdDecoder(): FrameDecoder | undefined;
}

/** Decompresses one frame of zstd. */
export interface FrameDecoder {
  /** Takes a whole block. The first comes with the frame's header, and the last with its checksum. */
  decode(block: Uint8Array, isLast: boolean): Promise<Uint8Array[]>;
  close(): void;
}
