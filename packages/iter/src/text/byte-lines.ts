import { badArgument } from "../engine/arguments/checks.js";
import { type Decoder, decodeWith } from "../engine/stages/decode.js";
import { isBytes, joinBytes } from "./bytes.js";
import { lineTooLong, MAX_LINE_BYTES } from "./line-limit.js";

const LF = 0x0a;
const CR = 0x0d;

/**
 * Cuts bytes at LF and CRLF without decoding them, and gives arrays of the lines at hand, as
 * `toChunkedLines` does. Fails on a line past 64 MiB.
 */
export function toByteLines(chunks: AsyncIterable<Uint8Array>): AsyncIterable<Uint8Array[]> {
  return decodeWith(() => new ByteSplitter())(chunks);
}

class ByteSplitter implements Decoder<Uint8Array, Uint8Array[]> {
  private parts: Uint8Array[] = [];
  private size = 0;
  private count = 0;

  *write(borrowed: Uint8Array): Generator<Uint8Array[][]> {
    if (!isBytes(borrowed)) throw badArgument("toByteLines: each chunk", "a Uint8Array", borrowed);
    // The lines are views, which outlive the source's buffer. A Buffer's own `slice` would not copy.
    const chunk = Uint8Array.prototype.slice.call(borrowed);
    const lines: Uint8Array[] = [];
    let start = 0;
    for (let end = chunk.indexOf(LF); end >= 0; end = chunk.indexOf(LF, start)) {
      const whole = this.complete(chunk.subarray(start, end));
      const line = whole.at(-1) === CR ? whole.subarray(0, -1) : whole;
      if (line.length > MAX_LINE_BYTES) {
        this.size = Infinity;
        break;
      }
      lines.push(line);
      start = end + 1;
    }
    this.count += lines.length;
    if (lines.length > 0) yield [lines];
    this.size += chunk.length - start;
    // The byte over may be the CR of a CRLF.
    if (this.size > MAX_LINE_BYTES + 1) throw lineTooLong(this.count + 1);
    if (start < chunk.length) this.parts.push(chunk.subarray(start));
  }

  end(): Uint8Array[][][] {
    if (this.size > MAX_LINE_BYTES) throw lineTooLong(this.count + 1);
    return this.size > 0 ? [[[joinBytes(this.parts)]]] : [];
  }

  private complete(rest: Uint8Array): Uint8Array {
    if (this.size === 0) return rest;
    const line = joinBytes([...this.parts, rest]);
    this.parts = [];
    this.size = 0;
    return line;
  }
}
