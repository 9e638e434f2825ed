import { platform } from "#platform";
import { badArgument } from "../engine/arguments/checks.js";
import { markLines } from "../engine/protocol/marks.js";
import type { Transformer } from "../engine/protocol/protocol.js";
import { type Decoder, decodeWith } from "../engine/stages/decode.js";
import type { Chunk } from "./bytes.js";
import { ChunkDecoder } from "./chunk-decoder.js";
import { lineTooLong, MAX_LINE_BYTES } from "./line-limit.js";
import { encodedLength } from "./utf8.js";

/** A string of up to this length is within the limit whatever it holds. */
const SURELY_SHORT = MAX_LINE_BYTES / 3;
const RECORD_END = "\x1e";
const LOOKS_LIKE_RECORDS =
  "looks like the record format, whose rows end with 0x1E and not with a line break. " +
  "Read it with transform(fromRecordToRows()) in place of lines.";

/** Cuts text at LF and CRLF. Fails on invalid UTF-8, with its offset, and on a line past 64 MiB. */
export function toLines(chunks: AsyncIterable<Chunk>): AsyncIterable<string> {
  return markLines(decodeWith(() => new Splitter("\n", true))(chunks));
}

/** As `toLines`, but gives the lines that are at hand together, in arrays that are never empty. */
export function toChunkedLines(chunks: AsyncIterable<Chunk>): AsyncIterable<string[]> {
  return decodeWith<Chunk, string[]>(() => {
    const splitter = new Splitter("\n", true);
    return { write: (chunk) => asItems(splitter.write(chunk)), end: () => asItems(splitter.end()) };
  })(chunks);
}

/** Cuts text at `delimiter`. One at the very end adds no empty item. Fails as `toLines` does. */
export function split(delimiter: string): Transformer<Chunk, string> {
  if (typeof delimiter !== "string" || delimiter === "")
    throw badArgument("split: the delimiter", "a string of one or more characters", delimiter);
  const cut = decodeWith(() => new Splitter(delimiter, false));
  return /^\r?\n$/.test(delimiter) ? (chunks) => markLines(cut(chunks)) : cut;
}

function* asItems(batches: Iterable<string[]>): Generator<string[][]> {
  for (const batch of batches) yield [batch];
}

class Splitter implements Decoder<Chunk, string> {
  private readonly decoder = new ChunkDecoder();
  /** The unfinished line. It is only added to and never searched, so that a long one takes linear time. */
  private head = "";
  private headBytes = 0;
  /** What follows `head` and may be the start of a delimiter. */
  private tail = "";
  private count = 0;

  constructor(
    private readonly delimiter: string,
    private readonly dropsCr: boolean,
  ) {}

  write(chunk: Chunk): Generator<string[]> {
    return this.cut(this.decoder.write(chunk));
  }

  *end(): Generator<string[]> {
    yield* this.cut(this.decoder.end());
    const last = this.head + this.tail;
    if (this.dropsCr && last.endsWith(RECORD_END)) platform.warn(`The input of lines ${LOOKS_LIKE_RECORDS}`);
    if (last !== "") yield [this.checked(last)];
  }

  private *cut(pieces: Iterable<string>): Generator<string[]> {
    for (const piece of pieces) {
      const lines = (this.tail + piece).split(this.delimiter);
      const rest = lines.pop() as string;
      if (lines.length > 0) yield this.complete(lines, piece);
      this.hold(rest);
    }
  }

  private complete(lines: string[], piece: string): string[] {
    const first = this.head + lines[0];
    lines[0] = first;
    if (this.dropsCr && (first.endsWith("\r") || piece.includes("\r"))) dropCrs(lines);
    this.checked(lines[0]);
    this.head = "";
    this.headBytes = 0;
    this.count += lines.length;
    return lines;
  }

  private hold(rest: string): void {
    const safe = rest.slice(0, Math.max(0, rest.length - this.delimiter.length + 1));
    this.tail = rest.slice(safe.length);
    this.head += safe;
    if (this.head.length <= SURELY_SHORT) return;
    this.headBytes += encodedLength(this.headBytes > 0 ? safe : this.head);
    // The byte over may be the CR of a CRLF.
    if (this.headBytes <= MAX_LINE_BYTES + 1) return;
    const isRecords = this.dropsCr && this.head.includes(RECORD_END);
    throw lineTooLong(this.count + 1, isRecords ? `It ${LOOKS_LIKE_RECORDS}` : undefined);
  }

  private checked(line: string): string {
    if (line.length > SURELY_SHORT && encodedLength(line) > MAX_LINE_BYTES) throw lineTooLong(this.count + 1);
    return line;
  }
}

function dropCrs(lines: string[]): void {
  for (let index = 0; index < lines.length; index++) {
    const line = lines[index] as string;
    if (line.endsWith("\r")) lines[index] = line.slice(0, -1);
  }
}
