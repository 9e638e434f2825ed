import { putCodePoint, startsWithBytes, UTF8_BOM } from "../utf8.js";
import { fromLegacy, INVALID } from "./legacy.js";

/** Turns a chunk into UTF-8. Called with `final` at the end, for what it has held back. */
type Transcode = (bytes: Uint8Array, final: boolean) => Uint8Array;

const BOMS: readonly (readonly [string, readonly number[]])[] = [
  ["utf-8", UTF8_BOM],
  ["utf-16le", [0xff, 0xfe]],
  ["utf-16be", [0xfe, 0xff]],
];

/** Turns the chunks of a text into UTF-8 without a byte-order mark. */
export class Transcoder {
  /** The encoding in use. A byte-order mark changes it. */
  encoding: string;
  /** The length of the byte-order mark that was dropped. */
  bomLength = 0;
  private transcode: Transcode | undefined = undefined;
  private head: Uint8Array | undefined = undefined;

  constructor(label: string | undefined, atFileStart: boolean) {
    this.encoding = label === undefined ? "utf-8" : new TextDecoder(label).encoding;
    if (!atFileStart) this.transcode = transcoderFor(this.encoding);
  }

  toUtf8(chunk: Uint8Array, final: boolean): Uint8Array {
    if (this.transcode) return this.transcode(chunk, final);
    const head = this.head ? Uint8Array.from([...this.head, ...chunk]) : chunk;
    // Most texts start with ASCII, and need no closer look.
    if (!((head[0] as number) < 0x80)) {
      if (
        !final &&
        BOMS.some(([, bom]) => head.length < bom.length && head.every((byte, at) => byte === bom[at]))
      ) {
        this.head = Uint8Array.from(head);
        return head.subarray(0, 0);
      }
      const [encoding, bom] = BOMS.find(([, bom]) => startsWithBytes(head, bom)) ?? [this.encoding, []];
      this.encoding = encoding;
      this.bomLength = bom.length;
    }
    this.transcode = transcoderFor(this.encoding);
    return this.transcode(this.bomLength > 0 ? head.subarray(this.bomLength) : head, final);
  }
}

function transcoderFor(encoding: string): Transcode {
  if (encoding === "utf-8") return (bytes) => bytes;
  return encoding.startsWith("utf-16") ? fromUtf16(encoding === "utf-16le") : fromLegacy(encoding);
}

/** TextDecoder would not tell a broken surrogate from a U+FFFD that the text really holds. */
function fromUtf16(littleEndian: boolean): Transcode {
  let firstByte = -1;
  let highSurrogate = 0;
  return (bytes, final) => {
    const utf8 = new Uint8Array(bytes.length * 2 + 4);
    let at = 0;
    for (let index = 0; index < bytes.length; index++) {
      const byte = bytes[index] as number;
      if (firstByte < 0) {
        firstByte = byte;
        continue;
      }
      const unit = littleEndian ? firstByte | (byte << 8) : (firstByte << 8) | byte;
      const isHigh = unit >> 10 === 0x36;
      const isLow = unit >> 10 === 0x37;
      if (isLow !== (highSurrogate !== 0)) utf8[at++] = INVALID;
      else if (isLow) at = putCodePoint(utf8, at, ((highSurrogate - 0xd7c0) << 10) | (unit & 0x3ff));
      if (!isHigh && !isLow) at = putCodePoint(utf8, at, unit);
      highSurrogate = isHigh ? unit : 0;
      firstByte = -1;
    }
    // Joining files with `copy` adds one 0x1A, whatever their encoding.
    if (final && ((firstByte >= 0 && firstByte !== 0x1a) || highSurrogate !== 0)) utf8[at++] = INVALID;
    return utf8.subarray(0, at);
  };
}
