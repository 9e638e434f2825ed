import type { Spill } from "@procflow/csv-wasm/cells";
import { type AnyIterable, toSource } from "@procflow/iter/engine";
import type { TableSource } from "@procflow/transforms/table";
import type { SeekableFile } from "../formats/format.js";

/** The source itself if it can seek, and otherwise a copy of all its bytes. */
export async function seekableOf(source: TableSource, createSpill: () => Spill): Promise<SeekableFile> {
  const size = source.size?.();
  const slice = source.slice?.bind(source);
  return slice && size !== undefined ? { size, slice } : spool(source.bytes, createSpill());
}

/** Copies a stream into a spill. */
export async function spool(bytes: AnyIterable<Uint8Array | string>, spill: Spill): Promise<SeekableFile> {
  let size = 0;
  for await (const chunk of toSource(bytes)) {
    const piece = typeof chunk === "string" ? new TextEncoder().encode(chunk) : chunk;
    spill.append(piece);
    size += piece.length;
  }
  return {
    size,
    async slice(from, to) {
      const piece = new Uint8Array(Math.max(0, Math.min(to, size) - from));
      if (piece.length > 0) spill.read(piece, from);
      return piece;
    },
  };
}

/** A seekable file as a source that streams. */
export function streamOf(file: SeekableFile, name: string | undefined): TableSource {
  const PIECE_BYTES = 1 << 20;
  async function* pieces(): AsyncGenerator<Uint8Array> {
    for (let at = 0; at < file.size; at += PIECE_BYTES) yield await file.slice(at, at + PIECE_BYTES);
  }
  const { size, slice } = file;
  return { name, bytes: { [Symbol.asyncIterator]: pieces }, repeatable: true, size: () => size, slice };
}
