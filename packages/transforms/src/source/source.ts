import { read } from "@procflow/iter";
import { type AnyIterable, describe, sizeOfFile, toSource } from "@procflow/iter/engine";
import type { Format } from "../formats/text-formats.js";
import type { Chunk } from "../push.js";
import { nameOf } from "./name.js";
import { responseSource } from "./response.js";

/** What `readTable` reads. A string is a path. */
export type TableInput =
  string | URL | Blob | Response | Uint8Array | ArrayBuffer | AnyIterable<Uint8Array | string>;

/** Bytes, with what is known of where they come from. */
export interface TableSource {
  /** For messages. Its extension may give the format. */
  readonly name?: string | undefined;
  /** The chunks are only borrowed: each may change when the next is asked for. */
  readonly bytes: AnyIterable<Chunk>;
  /** `bytes` starts again each time that it is iterated, and a second pass is worth its time. */
  readonly repeatable?: boolean | undefined;
  /** The format that a server gave. It counts where neither the name nor the content shows one. */
  readonly declaredFormat?: Format | undefined;
  /** The encoding that a server gave, if it is not UTF-8. The option `encoding` outweighs it. */
  readonly charset?: string | undefined;
  /** Hears each chunk of the text, after any compression. */
  onChunk?(chunk: Chunk): void;
  /** The number of bytes, as stored. */
  size?(): number | undefined;
  /** A copy of the stored bytes from `from` up to `to`. A source that offers it also knows its size. */
  readonly slice?: ((from: number, to: number) => Promise<Uint8Array>) | undefined;
}

/** Throws a TypeError for anything that holds no bytes. */
export function sourceOf(input: TableInput): TableSource {
  if (typeof input === "string" || input instanceof URL) return fileSource(input);
  if (ArrayBuffer.isView(input)) return memorySource(input);
  // By its tag, as one from another realm is no instance of ours.
  if (/^\[object (Shared)?ArrayBuffer]$/.test(Object.prototype.toString.call(input)))
    return memorySource(new Uint8Array(input as ArrayBuffer));
  const candidate = Object(input) as Partial<File & Response & Promise<unknown>>;
  if (typeof candidate.stream === "function" && typeof candidate.size === "number")
    return blobSource(input as Blob);
  if (typeof candidate.ok === "boolean" && "body" in candidate) return responseSource(input as Response);
  if (Symbol.asyncIterator in candidate || Symbol.iterator in candidate || "getReader" in candidate)
    return { bytes: toSource(input as AnyIterable<Chunk>) };
  const advice = typeof candidate.then === "function" ? " Await it first." : "";
  throw new TypeError(
    `readTable: the source must be a path, a file: URL, a Blob, a Response, bytes or an iterable of bytes, but got ${describe(input)}.${advice}`,
  );
}

function fileSource(file: string | URL): TableSource {
  if (/^https?:\/\//i.test(String(file)))
    throw new TypeError("readTable does not download. Pass it the response: readTable(await fetch(url)).");
  if (typeof file === "string" && /\n./s.test(file) && /[,;\t{]/.test(file))
    throw new TypeError(
      "readTable: a string is a path. For CSV text in a variable, use parseCsvToObjects(text).",
    );
  return {
    name: nameOf(file),
    bytes: read(file),
    size: () => sizeOfFile(file),
    // Only a regular file can be read in any order, and that is not known before it is used.
    get slice() {
      if (sizeOfFile(file) === undefined) return undefined;
      return async (from: number, to: number) =>
        (await import("#platform")).platform.readRange(file, from, to);
    },
  };
}

function memorySource(bytes: Uint8Array): TableSource {
  // The `slice` of a Buffer would not copy.
  const slice = async (from: number, to: number) => new Uint8Array(bytes.subarray(from, to));
  return { bytes: [bytes], repeatable: true, size: () => bytes.length, slice };
}

function blobSource(blob: Blob & { name?: string }): TableSource {
  const bytes = { [Symbol.asyncIterator]: () => toSource<Uint8Array>(blob.stream())[Symbol.asyncIterator]() };
  const slice = async (from: number, to: number) => new Uint8Array(await blob.slice(from, to).arrayBuffer());
  return { name: blob.name || undefined, bytes, repeatable: true, size: () => blob.size, slice };
}
