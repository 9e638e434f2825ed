const encoder = new TextEncoder();
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

/** `copyWords` may read and write this many bytes past the end of what it copies. */
const SLACK = 16;
/** Up to this length, a loop is faster than a call into the engine. */
const SHORT = 48;
const ZERO = 0x30;

/** Bytes that grow at their end. `bytes` and `view` are replaced when they do. */
export class ByteBuffer {
  bytes: Uint8Array<ArrayBuffer>;
  view: DataView<ArrayBuffer>;
  length = 0;

  constructor(size = 48) {
    this.bytes = new Uint8Array(size + SLACK);
    this.view = new DataView(this.bytes.buffer);
  }

  /** Makes room for `size` more bytes. */
  reserve(size: number): void {
    const needed = this.length + size + SLACK;
    if (needed <= this.bytes.length) return;
    const bytes = new Uint8Array(Math.max(needed + (needed >>> 3), this.bytes.length * 2));
    bytes.set(this.bytes.subarray(0, this.length));
    this.bytes = bytes;
    this.view = new DataView(bytes.buffer);
  }

  putByte(byte: number): void {
    this.reserve(1);
    this.bytes[this.length++] = byte;
  }

  putInt32(value: number): void {
    this.reserve(4);
    this.view.setInt32(this.length, value, true);
    this.length += 4;
  }

  putBytes(source: Uint8Array, start = 0, end = source.length): void {
    this.reserve(end - start);
    const { bytes, length } = this;
    if (end - start > SHORT) bytes.set(source.subarray(start, end), length);
    else for (let from = start, to = length; from < end; ) bytes[to++] = source[from++] as number;
    this.length = length + end - start;
  }

  /** Adds the text as UTF-8. */
  putText(text: string): void {
    this.reserve(text.length * 3);
    const { bytes, length } = this;
    let done = 0;
    if (text.length <= SHORT) {
      for (; done < text.length && text.charCodeAt(done) < 0x80; done++) {
        bytes[length + done] = text.charCodeAt(done);
      }
    }
    this.length += done === text.length ? done : encoder.encodeInto(text, bytes.subarray(length)).written;
  }

  /** Adds the decimal digits of a safe integer. */
  putInteger(value: number): void {
    if (value < 0 || value > 0x7fffffff) {
      this.putText(String(value));
      return;
    }
    this.reserve(10);
    let end = this.length + 1;
    for (let limit = 10; limit <= value; limit *= 10) end++;
    for (let at = end, rest = value | 0; at > this.length; rest = (rest / 10) | 0) {
      this.bytes[--at] = ZERO + (rest % 10);
    }
    this.length = end;
  }

  /** Empties the buffer, and gives a view of what it held. The view is valid until more is added. */
  take(): Uint8Array<ArrayBuffer> {
    const held = this.bytes.subarray(0, this.length);
    this.length = 0;
    return held;
  }
}

/** Copies between two `ByteBuffer`s in whole words, which is the fastest way for a short cell. Returns the end. */
export function copyWords(from: DataView, start: number, end: number, to: DataView, at: number): number {
  let source = start;
  let target = at;
  do {
    to.setInt32(target, from.getInt32(source, true), true);
    to.setInt32(target + 4, from.getInt32(source + 4, true), true);
    to.setInt32(target + 8, from.getInt32(source + 8, true), true);
    source += 12;
    target += 12;
  } while (source < end);
  return at + end - start;
}

/** The text of some UTF-8. */
export function textOf(bytes: Uint8Array, start = 0, end = bytes.length): string {
  if (end - start > 12) return decoder.decode(bytes.subarray(start, end));
  let text = "";
  for (let at = start; at < end; at++) {
    if ((bytes[at] as number) >= 0x80) return decoder.decode(bytes.subarray(start, end));
    text += String.fromCharCode(bytes[at] as number);
  }
  return text;
}
