import type { Output } from "@procflow/iter/files";
import { platform } from "#platform";
import type { FrameDecoder } from "../platform/platform.js";
import { ByteReader } from "./byte-reader.js";
import { cutShort, damaged, isUnpackError, unpackError } from "./errors.js";
import { Xxh64 } from "./xxh64.js";

const DATA = "zstd data";
const FRAME_MARK = 0xfd2fb528;
/** Frames without content have any of 16 marks. */
const SKIPPED_MARKS = 0x184d2a5;
const BLOCK = { repeated: 1, reserved: 3, largest: 1 << 17 };
/** The zstd program has the same limit, unless it is told to use more memory. */
const LARGEST_WINDOW = 1 << 27;
const CHECKSUM_BYTES = 4;

/**
 * Decompresses zstd, of any number of frames. It walks the frames itself, because some versions of Node stop
 * without a word after the first, or where the data is cut.
 */
export async function* unzstd(chunks: AsyncIterable<Uint8Array>): AsyncIterable<Uint8Array> {
  const input = new ByteReader(chunks, () => cutShort(DATA));
  while (await input.hasMore()) {
    const mark = await input.take(4);
    if (numberOf(mark) >>> 4 === SKIPPED_MARKS) await input.skip(numberOf(await input.take(4)));
    else if (numberOf(mark) === FRAME_MARK) yield* unpackFrame(await readFrameHeader(mark, input), input);
    else throw damaged(DATA, "something else follows it");
  }
}

/** An output that compresses into another. Throws where the runtime has no zstd. */
export function zstdInto(output: Output, fileName: string): Output {
  const packed = platform.zstdInto(output);
  if (packed) return packed;
  const problem = `Cannot write ${JSON.stringify(fileName)}, as this runtime cannot compress with zstd.`;
  const error = new TypeError(`${problem} Use Node 22.15 or later, or end the name in .gz.`);
  throw Object.assign(error, { code: "unwritable-format" });
}

interface FrameHeader {
  readonly bytes: Uint8Array;
  readonly hasChecksum: boolean;
}

async function readFrameHeader(mark: Uint8Array, input: ByteReader): Promise<FrameHeader> {
  const [flags = 0] = await input.take(1);
  const isOneSegment = (flags & 0x20) !== 0;
  const window = await input.take(isOneSegment ? 0 : 1);
  const dictionary = await input.take([0, 1, 2, 4][flags & 3] as number);
  const size = await input.take([Number(isOneSegment), 2, 4, 8][flags >> 6] as number);
  if (numberOf(dictionary) !== 0)
    throw unpackError(
      "unsupported-archive",
      "The zstd data needs a dictionary. Pipe it through zstd -dc -D.",
    );
  if ((isOneSegment ? numberOf(size) : 2 ** (10 + (numberOf(window) >> 3))) > LARGEST_WINDOW) {
    const problem = "The zstd data needs a window of more than 128 MiB.";
    throw unpackError("unsupported-archive", `${problem} Pipe it through zstd -dc --long=31.`);
  }
  return {
    bytes: Uint8Array.of(...mark, flags, ...window, ...dictionary, ...size),
    hasChecksum: (flags & 4) !== 0,
  };
}

async function* unpackFrame(header: FrameHeader, input: ByteReader): AsyncGenerator<Uint8Array> {
  const decoder = platform.createZstdDecoder() ?? (await loadPortableDecoder(header.hasChecksum));
  const decode = (bytes: Uint8Array, isLast: boolean) =>
    decoder.decode(bytes, isLast).catch((error) => {
      throw isUnpackError(error) ? error : damaged(DATA, error.message);
    });
  try {
    // A block at a time, as four bytes can stand for 128 KiB.
    for (let lead = header.bytes, isLast = false; !isLast; lead = new Uint8Array(0)) {
      const blockHeader = await input.take(3);
      const fields = numberOf(blockHeader);
      const [type, size] = [(fields >> 1) & 3, fields >> 3];
      if (type === BLOCK.reserved || size > BLOCK.largest) throw damaged(DATA, "bad block");
      isLast = (fields & 1) === 1;
      const length =
        (type === BLOCK.repeated ? 1 : size) + (isLast && header.hasChecksum ? CHECKSUM_BYTES : 0);
      yield* await decode(await input.take(length, [...lead, ...blockHeader]), isLast);
    }
  } finally {
    decoder.close();
  }
}

/** fzstd does not look at the checksum, without which a damaged file could give wrong rows. */
async function loadPortableDecoder(hasChecksum: boolean): Promise<FrameDecoder> {
  const { Decompress } = await import("fzstd");
  const hash = hasChecksum ? new Xxh64() : undefined;
  const pieces: Uint8Array[] = [];
  const stream = new Decompress((piece) => {
    hash?.add(piece);
    if (piece.length > 0) pieces.push(piece);
  });
  return {
    async decode(block, isLast) {
      stream.push(block, isLast);
      if (isLast && hash && hash.lowBits() !== numberOf(block.subarray(-CHECKSUM_BYTES)))
        throw damaged(DATA, "wrong checksum");
      return pieces.splice(0);
    },
    close() {},
  };
}

function numberOf(littleEndian: Uint8Array): number {
  return littleEndian.reduceRight((value, byte) => value * 256 + byte, 0);
}
