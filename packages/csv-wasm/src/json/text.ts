import { Transcoder } from "../read/transcoder.js";
import { encodeUtf8 } from "../utf8.js";

export type Chunk = Uint8Array | string;

/** The most input that is scanned at once: it and its output then stay in the cache. */
const WINDOW = 65536;
export const EMPTY = new Uint8Array(0);

/** Turns the chunks of an input into windows of UTF-8. */
export class JsonText {
  private transcoder: Transcoder | undefined = undefined;
  /** The first byte, which cannot tell the encoding alone. */
  private firstByte: Uint8Array = EMPTY;
  /** The first half of a surrogate pair that ended a chunk of text. */
  private heldText = "";

  constructor(private readonly label: string | undefined) {}

  get encoding(): string {
    return this.transcoder?.encoding ?? "utf-8";
  }

  /** Gives one window at least, and whether it ends the input. */
  *windows(chunk: Chunk, isLast: boolean): Generator<[bytes: Uint8Array, isFinal: boolean]> {
    if (typeof chunk !== "string" && !(ArrayBuffer.isView(chunk) && chunk.BYTES_PER_ELEMENT === 1)) {
      const kind = Array.isArray(chunk) ? "an array" : typeof chunk;
      throw new TypeError(`A JSON reader takes chunks of bytes or text, but got ${kind}.`);
    }
    if (typeof chunk !== "string" && this.heldText !== "") yield [this.encode("", true), false];
    let start = 0;
    do {
      const end = start + WINDOW;
      const isFinal = isLast && end >= chunk.length;
      if (typeof chunk === "string") yield [this.encode(chunk.slice(start, end), isFinal), isFinal];
      else yield [this.transcode(chunk.subarray(start, end), isFinal), isFinal];
      start = end;
    } while (start < chunk.length);
  }

  /** UTF-8 cannot hold half a surrogate pair, but JSON has an escape for it. */
  private encode(piece: string, isFinal: boolean): Uint8Array {
    // Text is decoded already, whatever the `encoding` option says.
    this.transcoder ??= new Transcoder(undefined, true);
    const text = this.heldText + piece;
    this.heldText = !isFinal && text.charCodeAt(text.length - 1) >> 10 === 0x36 ? text.slice(-1) : "";
    const whole = text
      .slice(0, text.length - this.heldText.length)
      .replace(/\p{Surrogate}/gu, (half) => JSON.stringify(half).slice(1, -1));
    return this.transcode(encodeUtf8(whole), isFinal);
  }

  private transcode(window: Uint8Array, isFinal: boolean): Uint8Array {
    let bytes = window;
    if (this.firstByte.length > 0) bytes = Uint8Array.from([...this.firstByte, ...window]);
    this.firstByte = EMPTY;
    if (!this.transcoder && bytes.length < 2 && !isFinal) {
      this.firstByte = Uint8Array.from(bytes);
      return EMPTY;
    }
    this.transcoder ??= new Transcoder(this.label ?? unmarkedUtf16(bytes), true);
    return this.transcoder.toUtf8(bytes, isFinal);
  }
}

/** JSON starts with an ASCII character, so a zero byte beside it shows UTF-16. */
function unmarkedUtf16([first, second]: Uint8Array): string | undefined {
  if (first && second === 0) return "utf-16le";
  return first === 0 && second ? "utf-16be" : undefined;
}
