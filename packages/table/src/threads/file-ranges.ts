import { readSync } from "node:fs";
import { Parser } from "@procflow/csv-wasm";
import type { Assignment } from "./messages.js";

/** Small enough to stay in the cache until it is parsed. */
const PIECE_BYTES = 1 << 18;
const PROBE_BYTES = 1 << 12;
const MOST_PROBES = 8;

/** Reads a file at any offset, and guesses where its rows start. */
export class FileRanges {
  private readonly fd: number;
  private readonly buffer = Buffer.allocUnsafeSlow(PIECE_BYTES);
  private readonly lineEnd: number;

  constructor(private readonly assignment: Assignment) {
    this.fd = assignment.descriptor;
    this.lineEnd = assignment.format === "record" ? 0x1e : 0x0a;
  }

  /** The bytes from `from` up to `to`, or a piece of them, valid until the next read. Empty at the end of the file. */
  read(from: number, to: number): Buffer {
    const length = Math.min(to - from, PIECE_BYTES - (from % PIECE_BYTES));
    return this.buffer.subarray(0, readSync(this.fd, this.buffer, 0, length, from));
  }

  /** A copy of the bytes from `from` on. */
  copy(from: number, length: number): Buffer {
    const bytes = Buffer.allocUnsafeSlow(length);
    return bytes.subarray(0, readSync(this.fd, bytes, 0, length, from));
  }

  /**
   * The pieces from `from` to `to`, and then line by line until the parser that takes them stands between two
   * rows, or the file ends.
   */
  *wholeRows(from: number, to: number, parser: Pick<Parser, "position">): Generator<Buffer> {
    for (let at = from; at < to || !parser.position.atLineStart || !this.startsLine(at); ) {
      const bytes = at < to ? this.read(at, to) : this.readLine(at);
      if (bytes.length === 0) return;
      at += bytes.length;
      yield bytes;
    }
  }

  /** A lone CR does not count, as an LF may follow it. */
  startsLine(offset: number): boolean {
    return this.read(offset - 1, offset)[0] === this.lineEnd;
  }

  /**
   * The first line start from `offset` on, after which the text reads as sound rows. It may lie inside a quoted
   * field all the same. Every thread gets the same answer, so that one range ends where the next begins.
   */
  guessRowStart(offset: number): number {
    let first: number | undefined;
    let at = offset - 1;
    for (let probes = 0; probes < MOST_PROBES && at < offset + PIECE_BYTES; ) {
      const line = this.readLine(at);
      if (line.length === 0) break;
      at += line.length;
      if (line.at(-1) !== this.lineEnd) continue;
      if (this.readsSoundly(at)) return at;
      first ??= at;
      probes++;
    }
    return first ?? at;
  }

  private readLine(from: number): Buffer {
    const bytes = this.read(from, from + PROBE_BYTES);
    return bytes.subarray(0, bytes.indexOf(this.lineEnd) + 1 || bytes.length);
  }

  private readsSoundly(start: number): boolean {
    const { format, reading } = this.assignment;
    const hasQuotes = format === "csv" ? reading.quote !== false : reading.dialect === "quoted";
    if (!hasQuotes) return true;
    const demands = { strict: true, lazyQuotes: false, fieldsPerRecord: 0, ragged: false };
    const parser = new Parser(format, { ...reading, ...demands, select: undefined, countOnly: true });
    try {
      Array.from(parser.push(this.read(start, start + PROBE_BYTES)));
      return true;
    } catch {
      // The fault is the answer. If it is a real one, the main thread meets it too.
      return false;
    } finally {
      parser.close();
    }
  }
}
