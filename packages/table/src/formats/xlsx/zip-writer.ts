import { WriteError } from "@procflow/csv-wasm";
import { enumerate } from "@procflow/iter";
import { platform } from "#platform";
import { ByteBuffer } from "../columns/byte-buffer.js";

/** A file of an archive. Each piece of its content is valid until the next is asked for. */
export type ZipFile = [name: string, content: Iterable<Uint8Array>];

const GZIP_HEADER = 10;
const GZIP_TRAILER = 8;
/** Beyond this, sizes need zip64, which spreadsheet programs read in differing ways. */
const MOST_BYTES = 2 ** 32 - 2 ** 20;

const LOCAL_HEADER = 0x04034b50;
const DESCRIPTOR = 0x08074b50;
const CENTRAL_HEADER = 0x02014b50;
const DIRECTORY_END = 0x06054b50;
const VERSION = 20;
const SIZES_FOLLOW = 8;
const DEFLATE = 8;
/** 1980-01-01, so that the same table always gives the same bytes. */
const [TIME, DATE] = [0, 0x21];
const METHOD = [VERSION, SIZES_FOLLOW, DEFLATE, TIME, DATE];

/** Writes a zip archive as a stream. The names must be ASCII. */
export async function* writeZip(files: Iterable<ZipFile>): AsyncGenerator<Uint8Array> {
  const directory = new ByteBuffer();
  const record = new ByteBuffer();
  let offset = 0;
  let count = 0;
  for (const [name, content] of files) {
    const start = offset;
    putWords(record, LOCAL_HEADER);
    putShorts(record, ...METHOD);
    putWords(record, 0, 0, 0);
    putShorts(record, name.length, 0);
    record.putText(name);
    offset += record.length;
    yield record.take();

    const sums = yield* deflate(content);
    putWords(record, DESCRIPTOR, ...sums);
    offset += sums[1] + record.length;
    if (offset > MOST_BYTES) throw tooLarge();
    yield record.take();

    putWords(directory, CENTRAL_HEADER);
    putShorts(directory, VERSION, ...METHOD);
    putWords(directory, ...sums);
    putShorts(directory, name.length, 0, 0, 0, 0);
    putWords(directory, 0, start);
    directory.putText(name);
    count++;
  }
  const size = directory.length;
  putWords(directory, DIRECTORY_END);
  putShorts(directory, 0, 0, count, count);
  putWords(directory, size, offset);
  putShorts(directory, 0);
  yield directory.take();
}

/** A gzip stream is deflated data between a header and a checksum, and every runtime makes one at native speed. */
async function* deflate(
  content: Iterable<Uint8Array>,
): AsyncGenerator<Uint8Array, [crc: number, packedSize: number, size: number]> {
  let size = 0;
  async function* copies(): AsyncGenerator<Uint8Array> {
    for (const piece of content) {
      size += piece.length;
      if (size > MOST_BYTES) throw tooLarge();
      yield piece.slice();
    }
  }
  const held = new ByteBuffer();
  let total = 0;
  for await (const chunk of platform.gzipQuickly(enumerate(copies()))) {
    held.putBytes(chunk, Math.min(chunk.length, Math.max(0, GZIP_HEADER - total)));
    total += chunk.length;
    if (held.length <= GZIP_TRAILER) continue;
    const bytes = held.take();
    yield bytes.subarray(0, -GZIP_TRAILER);
    held.putBytes(bytes, bytes.length - GZIP_TRAILER);
  }
  return [held.view.getInt32(0, true), total - GZIP_HEADER - GZIP_TRAILER, size];
}

function tooLarge(): WriteError {
  const problem = "The table is more than the 4 GiB that a workbook can hold";
  return new WriteError({ code: "unwritable-field", problem, advice: "Write it as Parquet or CSV.", row: 1 });
}

function putWords(buffer: ByteBuffer, ...words: number[]): void {
  for (const word of words) buffer.putInt32(word);
}

function putShorts(buffer: ByteBuffer, ...shorts: number[]): void {
  for (const short of shorts) buffer.putBytes(Uint8Array.of(short & 0xff, short >> 8));
}
