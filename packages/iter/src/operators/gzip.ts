import { platform } from "#platform";
import { operator } from "../engine/stages/stage.js";
import { type LinesOrBytes, toBytes } from "../text/to-bytes.js";
import { type Duplex, StreamStage } from "./through-stream.js";

type Codec = Duplex<Uint8Array, Uint8Array>;

/** Compresses bytes, or strings as lines. */
export function gzip(items: AsyncIterable<LinesOrBytes>): AsyncIterable<Uint8Array> {
  return through(() => platform.createGzip() as Codec, toBytes(items));
}

/** Decompresses gzip. Input that is cut short or is not gzip is an error. */
export function gunzip(chunks: AsyncIterable<Uint8Array>): AsyncIterable<Uint8Array> {
  return through(() => platform.createGunzip() as Codec, chunks);
}

function through(create: () => Codec, chunks: AsyncIterable<Uint8Array>): AsyncIterable<Uint8Array> {
  return operator<Uint8Array, Uint8Array>((source, sink) => new StreamStage(source, sink, create()))(chunks);
}
