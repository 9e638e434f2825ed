import { cutShort, damaged, notGzip } from "./errors.js";
import type { Inflater, Inflation } from "./inflation.js";

const SIGNATURE = [0x1f, 0x8b, 0x08];
const FLAG = { headerCrc: 2, extra: 4, name: 8, comment: 16, reserved: 0xe0 };
/** Members with less content than this cost more to start than to inflate. */
const SMALL_MEMBER = 256 * 1024;
const RUN_BYTES = 256 * 1024;

/** Is given one byte for each `yield`. */
type Parser<R = void> = Generator<void, R, number>;

/**
 * Reads a gzip file (RFC 1952): members, each a header, deflate data and a trailer, with any zero bytes
 * between and after them. The platforms' own readers stop at such padding, or drop good content along
 * with the garbage that follows it.
 */
export class MemberReader {
  /** Whether the input so far is whole members, so that it may end here. */
  isWhole = false;
  private inflater: Inflater | undefined = undefined;
  private readonly framing = this.parseFraming();
  private offset = 0;
  private crc = 0;
  private size = 0;
  /** The offset up to which the short cut has been tried. */
  private tried = 0;

  constructor(private readonly inflation: Inflation) {
    this.framing.next();
  }

  /** Yields the content that `chunk` adds, and then throws if it holds a fault. Keeps no hold on `chunk`. */
  async *write(chunk: Uint8Array): AsyncGenerator<Uint8Array> {
    const end = this.offset + chunk.length;
    while (this.offset < end) {
      const at = chunk.length - (end - this.offset);
      if (this.inflater) {
        yield* this.inflate(this.inflater, chunk.subarray(at));
        continue;
      }
      const run = this.isWhole && chunk[at] !== 0 ? this.runOfSmallMembers(chunk.subarray(at)) : undefined;
      const content = run && (await this.inflation.gunzipAtOnce?.(run));
      if (run && content) {
        this.offset += run.length;
        if (content.length > 0) yield content;
      } else {
        this.framing.next(chunk[at] as number);
        this.offset++;
      }
    }
  }

  /** Throws unless the input may end here. */
  end(): void {
    if (!this.isWhole) throw cutShort();
  }

  close(): void {
    this.inflater?.close();
  }

  private async *inflate(inflater: Inflater, bytes: Uint8Array): AsyncGenerator<Uint8Array> {
    const pieces = inflater.write(bytes);
    let next = await pieces.next();
    for (; !next.done; next = await pieces.next()) {
      this.crc = this.inflation.crc32(next.value, this.crc);
      this.size += next.value.length;
      yield next.value;
    }
    this.offset += bytes.length - (next.value?.length ?? 0);
    if (!next.value) return;
    inflater.close();
    this.inflater = undefined;
  }

  /** The bytes up to the last that look like the start of a member. Only inflating them shows if they are. */
  private runOfSmallMembers(bytes: Uint8Array): Uint8Array | undefined {
    if (this.size > SMALL_MEMBER || this.offset < this.tried) return undefined;
    let end = Math.min(bytes.length, RUN_BYTES);
    while (end > 0 && !SIGNATURE.every((byte, index) => bytes[end + index] === byte))
      end = bytes.lastIndexOf(0x1f, end - 1);
    if (end <= 0) return undefined;
    this.tried = this.offset + end;
    return bytes.subarray(0, end);
  }

  private *parseFraming(): Parser {
    for (;;) {
      let first = yield;
      while (first === 0 && this.isWhole) first = yield;
      this.isWhole = false;
      yield* parseHeader(first, this.offset);
      this.crc = this.size = 0;
      this.inflater = this.inflation.createInflater();
      if ((yield* parseNumber(4)) !== this.crc) throw damaged("incorrect data check");
      if ((yield* parseNumber(4)) !== this.size % 2 ** 32) throw damaged("incorrect length check");
      this.isWhole = true;
    }
  }
}

function* parseHeader(first: number, offset: number): Parser {
  if (first !== SIGNATURE[0] || (yield) !== SIGNATURE[1]) throw notGzip(offset);
  if ((yield) !== SIGNATURE[2]) throw damaged("unknown compression method");
  const flags = yield;
  if (flags & FLAG.reserved) throw damaged("unknown header flags set");
  // The time, the level and the operating system.
  yield* parseNumber(6);
  if (flags & FLAG.extra) for (let left = yield* parseNumber(2); left > 0; left--) yield;
  if (flags & FLAG.name) while ((yield) !== 0);
  if (flags & FLAG.comment) while ((yield) !== 0);
  if (flags & FLAG.headerCrc) yield* parseNumber(2);
}

function* parseNumber(length: number): Parser<number> {
  let value = 0;
  for (let index = 0; index < length; index++) value += (yield) * 256 ** index;
  return value;
}
