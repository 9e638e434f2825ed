import { showText } from "@procflow/csv-wasm/values";
import { gunzip } from "@procflow/iter";
import type { SeekableFile } from "./compressions.js";
import { cutShort, damaged, isUnpackError, unpackError } from "./errors.js";

/** A file or a folder in a zip archive. */
export interface ZipEntry {
  /** The path, with slashes. That of a folder ends in one. */
  readonly name: string;
  /** The length of its content, as the archive states it. */
  readonly size: number;
  readonly packedSize: number;
  /** Where its own header starts. */
  readonly offset: number;
  readonly method: number;
  readonly crc: number;
  readonly isEncrypted: boolean;
}

const ARCHIVE = "zip archive";
const MARK = {
  entry: 0x04034b50,
  listed: 0x02014b50,
  end: 0x06054b50,
  end64: 0x06064b50,
  locator64: 0x07064b50,
};
const METHOD = { stored: 0, deflated: 8 };
/** A 32-bit field with this value is given again in 64 bits. */
const OVERFLOW = 0xffffffff;
const END_BYTES = 22;
const LOCATOR_BYTES = 20;
const LONGEST_COMMENT = 0xffff;
/** Enough for a million entries. */
const LARGEST_DIRECTORY = 1 << 27;
const SLICE_BYTES = 1 << 20;
const GZIP_HEADER = [0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 0xff];

/** The entries of an archive, from the directory at its end. Rejects if that is cut off or damaged. */
export async function listZip(file: SeekableFile): Promise<ZipEntry[]> {
  const { start, length } = await findDirectory(file);
  if (length > LARGEST_DIRECTORY) throw damaged(ARCHIVE, "its directory is too long");
  const view = await read(file, start, length);
  const entries: ZipEntry[] = [];
  for (let at = 0; at < length; ) {
    if (at + 46 > length || view.getUint32(at, true) !== MARK.listed) throw damaged(ARCHIVE, "bad directory");
    const extra = at + 46 + view.getUint16(at + 28, true);
    const comment = extra + view.getUint16(at + 30, true);
    if (comment > length) throw damaged(ARCHIVE, "bad directory");
    const wide = wideFields(view, extra, comment);
    const field = (offset: number) => {
      const value = view.getUint32(at + offset, true);
      return value === OVERFLOW ? (wide.shift() ?? value) : value;
    };
    const name = new Uint8Array(view.buffer, view.byteOffset + at + 46, extra - at - 46);
    entries.push({
      name: new TextDecoder().decode(name).replaceAll("\\", "/"),
      // The wide fields come in this order.
      size: field(24),
      packedSize: field(20),
      offset: field(42),
      method: view.getUint16(at + 10, true),
      crc: view.getUint32(at + 16, true),
      isEncrypted: (view.getUint16(at + 8, true) & 1) === 1,
    });
    at = comment + view.getUint16(at + 32, true);
  }
  return entries;
}

/** The content of an entry. It fails as soon as that passes its stated size, and at the end for a wrong checksum. */
export async function* unzipEntry(file: SeekableFile, entry: ZipEntry): AsyncIterable<Uint8Array> {
  const name = showText(entry.name, 200);
  if (entry.isEncrypted)
    throw unpackError(
      "unsupported-archive",
      `The entry ${name} is protected by a password. Unpack it first.`,
    );
  if (entry.method !== METHOD.stored && entry.method !== METHOD.deflated) {
    const problem = `The entry ${name} is compressed with method ${entry.method}, and not with deflate.`;
    throw unpackError("unsupported-archive", `${problem} Unpack it first.`);
  }
  const header = await read(file, entry.offset, 30);
  if (header.getUint32(0, true) !== MARK.entry) throw damaged(ARCHIVE, `the entry ${name} is missing`);
  const start = entry.offset + 30 + header.getUint16(26, true) + header.getUint16(28, true);
  let size = 0;
  try {
    for await (const bytes of gunzip(asGzip(file, start, entry))) {
      size += bytes.length;
      if (size > entry.size) break;
      yield bytes;
    }
  } catch (error) {
    throw isUnpackError(error)
      ? damaged(ARCHIVE, `the entry ${name} does not unpack to what was stored`)
      : error;
  }
  if (size > entry.size)
    throw damaged(ARCHIVE, `the entry ${name} unpacks past its stated ${entry.size} bytes`);
}

/**
 * Zip and gzip hold the same deflate data, checksum and length. In gzip's frame, an entry is inflated and checked
 * by the code that reads gzip, which in Node is zlib on another thread.
 */
async function* asGzip(file: SeekableFile, start: number, entry: ZipEntry): AsyncGenerator<Uint8Array> {
  const isStored = entry.method === METHOD.stored;
  const end = start + entry.packedSize;
  yield Uint8Array.from(GZIP_HEADER);
  for (let at = start; at < end; at += SLICE_BYTES) {
    const { buffer, byteOffset, byteLength } = await read(file, at, Math.min(SLICE_BYTES, end - at));
    const bytes = new Uint8Array(buffer, byteOffset, byteLength);
    if (!isStored) yield bytes;
    for (let from = 0; isStored && from < bytes.length; from += 0xffff) {
      const block = bytes.subarray(from, from + 0xffff);
      yield* [storedBlockHeader(block.length, false), block];
    }
  }
  if (isStored) yield storedBlockHeader(0, true);
  const trailer = new DataView(new ArrayBuffer(8));
  trailer.setUint32(0, entry.crc, true);
  trailer.setUint32(4, entry.size % 2 ** 32, true);
  yield new Uint8Array(trailer.buffer);
}

function storedBlockHeader(length: number, isLast: boolean): Uint8Array {
  return Uint8Array.of(Number(isLast), length, length >> 8, ~length, ~length >> 8);
}

async function findDirectory(file: SeekableFile): Promise<{ start: number; length: number }> {
  const tailBytes = Math.min(file.size, LOCATOR_BYTES + END_BYTES + LONGEST_COMMENT);
  const tail = await read(file, file.size - tailBytes, tailBytes);
  let at = tailBytes - END_BYTES;
  while (at >= 0 && tail.getUint32(at, true) !== MARK.end) at--;
  if (at < 0) throw cutShort(ARCHIVE);
  if (at < LOCATOR_BYTES || tail.getUint32(at - LOCATOR_BYTES, true) !== MARK.locator64)
    return { start: tail.getUint32(at + 16, true), length: tail.getUint32(at + 12, true) };
  const end = await read(file, wideAt(tail, at - LOCATOR_BYTES + 8), 56);
  if (end.getUint32(0, true) !== MARK.end64) throw damaged(ARCHIVE, "bad directory");
  return { start: wideAt(end, 48), length: wideAt(end, 40) };
}

/** The 64-bit values among an entry's extra fields. */
function wideFields(view: DataView, from: number, to: number): number[] {
  for (let at = from; at + 4 <= to; at += 4 + view.getUint16(at + 2, true)) {
    if (view.getUint16(at, true) !== 1) continue;
    const length = Math.min(view.getUint16(at + 2, true), to - at - 4) >> 3;
    return Array.from({ length }, (_, index) => wideAt(view, at + 4 + index * 8));
  }
  return [];
}

function wideAt(view: DataView, at: number): number {
  return Number(view.getBigUint64(at, true));
}

async function read(file: SeekableFile, start: number, length: number): Promise<DataView> {
  if (start + length > file.size) throw damaged(ARCHIVE, "it points past its own end");
  const bytes = await file.slice(start, start + length);
  if (bytes.length < length) throw cutShort(ARCHIVE);
  return new DataView(bytes.buffer, bytes.byteOffset, length);
}
