import { read } from "@procflow/iter";
import {
  type AnyIterable,
  createSource,
  describe,
  failedFlow,
  sizeOfFile,
  toSource,
} from "@procflow/iter/engine";
import type { Chunk } from "../push.js";

/** What `readTable` reads. A string is a path. */
export type TableInput = string | URL | Blob | Response | Uint8Array | AnyIterable<Uint8Array | string>;

/** Bytes, with what is known of where they come from. */
export interface TableSource {
  /** For messages. Its extension may give the format. */
  readonly name?: string | undefined;
  /** The chunks are only borrowed: each may change when the next is asked for. */
  readonly bytes: AnyIterable<Chunk>;
  /** `bytes` starts again each time that it is iterated, and a second pass is worth its time. */
  readonly repeatable?: boolean | undefined;
  /** Hears each chunk of the text, after any gzip is unpacked. */
  onChunk?(chunk: Chunk): void;
  /** The number of bytes, as stored. */
  size?(): number | undefined;
  /** A copy of the stored bytes from `from` up to `to`. A source that offers it also knows its size. */
  slice?(from: number, to: number): Promise<Uint8Array>;
}

/** Throws a TypeError for anything that holds no bytes. */
export function sourceOf(input: TableInput): TableSource {
  if (typeof input === "string" || input instanceof URL) return fileSource(input);
  if (ArrayBuffer.isView(input)) return memorySource(input);
  const candidate = Object(input) as Partial<File & Response & Promise<unknown>>;
  if (typeof candidate.stream === "function" && typeof candidate.size === "number")
    return blobSource(input as Blob);
  if (typeof candidate.ok === "boolean" && "body" in candidate) return responseSource(input as Response);
  if (Symbol.asyncIterator in candidate || Symbol.iterator in candidate || "getReader" in candidate)
    return { bytes: toSource(input as AnyIterable<Chunk>) };
  const advice = typeof candidate.then === "function" ? " Await it first." : "";
  throw new TypeError(
    `readTable: the source must be a path, a file: URL, a Blob, a Response or an iterable of bytes, but got ${describe(input)}.${advice}`,
  );
}

/** How messages name a path or a URL. A query or a password is left out, as it may be a secret. */
export function nameOf(file: string | URL): string {
  if (typeof file === "string") return file;
  if (file.protocol !== "file:") return file.origin === "null" ? file.protocol : file.origin + file.pathname;
  return file.pathname.replace(/(%[\da-f]{2})+/gi, (escaped) => {
    const bytes = escaped.slice(1).split("%");
    return new TextDecoder().decode(Uint8Array.from(bytes, (byte) => Number.parseInt(byte, 16)));
  });
}

function fileSource(file: string | URL): TableSource {
  if (/^https?:\/\//i.test(String(file)))
    throw new TypeError("readTable does not download. Pass it the response: readTable(await fetch(url)).");
  if (typeof file === "string" && /\n./s.test(file) && /[,;\t{]/.test(file))
    throw new TypeError(
      "readTable: a string is a path. For CSV text in a variable, use parseCsvToObjects(text).",
    );
  return { name: nameOf(file), bytes: read(file), size: () => sizeOfFile(file) };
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

function responseSource(response: Response): TableSource {
  const { ok, status, statusText, url, headers, body } = response;
  const name = url ? nameOf(new URL(url)) : undefined;
  if (!ok) {
    // The error page is of no use, and would hold its connection.
    body?.cancel().catch(() => {});
    const answer = `The server answered ${`${status} ${statusText}`.trim()}, and not with a table.`;
    const error = Object.assign(new Error(name ? `${name}: ${answer}` : answer), { status });
    return { bytes: createSource((sink) => failedFlow(sink, error)) };
  }
  // The length of an encoded body is not that of the bytes which fetch gives.
  const length = headers.has("content-encoding") ? null : headers.get("content-length");
  return { name, bytes: body ?? [], size: () => (length === null ? undefined : Number(length)) };
}
