import { gunzip } from "@procflow/iter";
import type { Output } from "@procflow/iter/files";
import { opensGzip, opensZip, opensZstd } from "./signature.js";

/** All that the package knows of one compression. Its library is loaded only when it is used. */
export interface Compression {
  readonly name: string;
  /** In lower case and without their dots. The first is the usual one. */
  readonly extensions: readonly string[];
  /** How a message names such a file. */
  readonly what: string;
  /** Whether it holds files that have names of their own. */
  readonly isArchive?: boolean;
  /** Whether an input starts in this way. Undefined while more bytes could change the answer. */
  opens(start: Uint8Array, ended: boolean): boolean | undefined;
  /** The content of `bytes`. `file` holds the same bytes, where they can be read in any order. */
  unpack(bytes: AsyncIterable<Uint8Array>, file: SeekableFile | undefined): Promise<Unpacked>;
  /** An output that compresses into another, and commits or discards it. If it rejects, `output` is still open. */
  packInto?(output: Output, fileName: string): Promise<Output>;
}

/** What a compressed input holds. */
export interface Unpacked {
  readonly bytes: AsyncIterable<Uint8Array>;
  /** The name of the entry, for an archive. */
  readonly name?: string;
}

/** Bytes that can be read in any order. */
export interface SeekableFile {
  readonly size: number;
  /** A copy of the bytes from `from` up to `to`. */
  slice(from: number, to: number): Promise<Uint8Array>;
}

/** Every compression that readers recognise by its first bytes. */
export const COMPRESSIONS: readonly Compression[] = [
  {
    name: "gzip",
    extensions: ["gz"],
    what: "gzip data",
    opens: opensGzip,
    unpack: async (bytes) => ({ bytes: gunzip(bytes) }),
    packInto: async (output) => (await import("#platform")).platform.gzipInto(output),
  },
  {
    name: "zstd",
    extensions: ["zst", "zstd"],
    what: "zstd data",
    opens: opensZstd,
    unpack: async (bytes) => ({ bytes: (await import("./zstd.js")).unzstd(bytes) }),
    packInto: async (output, fileName) => (await import("./zstd.js")).zstdInto(output, fileName),
  },
  {
    name: "zip",
    extensions: ["zip"],
    what: "a zip archive",
    isArchive: true,
    opens: opensZip,
    unpack: async (bytes, file) => (await import("./zip-table.js")).unzipTable(bytes, file),
  },
];

/** Loads the reader of zip archives, for a format that is one. */
export function loadZip(): Promise<typeof import("./zip.js")> {
  return import("./zip.js");
}
