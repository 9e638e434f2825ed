import type { ColumnChunk, ColumnMetaData, Compressors } from "hyparquet";
import type { SeekableFile } from "../format.js";
import { damaged, encrypted, unsupported } from "./faults.js";
import { loadCompressors } from "./libraries.js";

/** The stored pages of one leaf column in one row group. */
export interface Chunk {
  readonly meta: ColumnMetaData;
  readonly bytes: Uint8Array;
  readonly compressors: Compressors | undefined;
}

/** Chunks that lie this near each other are fetched in one read, up to the second size. */
const GAP_BYTES = 2 ** 14;
const READ_BYTES = 2 ** 24;
const BUILT_IN_CODECS = ["UNCOMPRESSED", "SNAPPY"];

/** Fetches chunks of one row group, and gives them in the order of `wanted`. */
export async function fetchChunks(file: SeekableFile, wanted: readonly ColumnChunk[]): Promise<Chunk[]> {
  const ranges = wanted.map((chunk, index) => ({ index, ...rangeOf(chunk, file.size) }));
  ranges.sort((a, b) => a.from - b.from);
  const other = ranges.filter(({ meta }) => !BUILT_IN_CODECS.includes(meta.codec));
  const compressors = other.length > 0 ? await loadCompressors() : undefined;
  for (const { meta } of other) {
    if (!compressors?.[meta.codec]) throw unsupported(nameOf(meta), `${meta.codec ?? "unknown"} compression`);
  }

  const reads: { from: number; to: number; ranges: typeof ranges }[] = [];
  for (const range of ranges) {
    const last = reads.at(-1);
    if (last && range.from - last.to <= GAP_BYTES && range.to - last.from <= READ_BYTES) {
      last.to = Math.max(last.to, range.to);
      last.ranges.push(range);
    } else reads.push({ from: range.from, to: range.to, ranges: [range] });
  }
  const chunks = new Array<Chunk>(wanted.length);
  for (const read of reads) {
    const bytes = await file.slice(read.from, read.to);
    for (const { index, meta, from, to } of read.ranges) {
      chunks[index] = { meta, compressors, bytes: bytes.subarray(from - read.from, to - read.from) };
    }
  }
  return chunks;
}

function rangeOf({ meta_data: meta, crypto_metadata, file_path }: ColumnChunk, size: number) {
  if (crypto_metadata) throw encrypted();
  if (!meta) throw damaged(new Error("A column chunk has no description."));
  if (file_path) throw unsupported(nameOf(meta), "data in another file");
  // Some writers give an offset of 0 for a page that is not there.
  const offsets = [meta.dictionary_page_offset, meta.data_page_offset].filter(Boolean).map(Number);
  const from = Math.min(...offsets);
  const to = from + Number(meta.total_compressed_size);
  if (!(from > 0 && from <= to && to <= size)) {
    throw damaged(new Error("A column chunk lies outside the file."), nameOf(meta));
  }
  return { meta, from, to };
}

function nameOf(meta: ColumnMetaData): string {
  return meta.path_in_schema[0] ?? "";
}
