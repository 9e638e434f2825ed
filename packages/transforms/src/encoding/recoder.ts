import { detectEncoding, isUtf8 } from "../sniff/sample/encoding.js";
import { type EncodingGuess, type Guesser, loadGuesser } from "./guess.js";
import { loadDecoders, type OpenDecoder, type StreamDecoder } from "./libraries.js";

/** How much text a guess waits for, from the first byte beyond ASCII. */
const EVIDENCE_BYTES = 1 << 16;
/** How much of the text before that byte the guess sees, for the start of its word. */
const CONTEXT_BYTES = 20;
const EMPTY = new Uint8Array(0);
const encoder = new TextEncoder();

/**
 * Turns a text into UTF-8. What is invalid in its encoding becomes the byte 0xFF, so that a parser can name the
 * place. Text with a byte-order mark passes as it is, as the parsers obey that. Chunks are borrowed, both ways.
 */
export interface Recoder {
  write(chunk: Uint8Array): Iterable<Uint8Array>;
  end(): Iterable<Uint8Array>;
  /** The encoding in use so far, for the parser's option of this name. */
  decodedFrom(): string;
}

export type OnGuess = (guess: EncodingGuess & { byte: number }) => void;

/** For `"auto"`, the choice waits for the first bytes that are not ASCII, however late they come. */
export async function loadRecoder(label: string, onGuess: OnGuess): Promise<Recoder> {
  const open = await loadDecoders();
  return new TextRecoder(label, open, label === "auto" ? await loadGuesser(open) : undefined, onGuess);
}

/** Many servers declare a legacy encoding for whatever they send. Text that is valid UTF-8 is hardly ever in one. */
export async function loadDeclaredRecoder(label: string): Promise<Recoder> {
  const open = await loadDecoders();
  // In these, ASCII bytes do not stand for themselves, so the choice cannot wait.
  const isFixed = /^(?:utf-16|iso-2022)/.test(open(label).encoding);
  const declared: Guesser = () => ({ encoding: label, word: "", rivals: [] });
  return new TextRecoder(label, open, isFixed ? undefined : declared, () => {});
}

class TextRecoder implements Recoder {
  private stage: "start" | "ascii" | "evidence" | "settled" = "start";
  private decoder: StreamDecoder | undefined = undefined;
  private held: Uint8Array[] = [];
  private heldLength = 0;
  private asciiLength = 0;
  private context: Uint8Array = EMPTY;

  constructor(
    private readonly label: string,
    private readonly open: OpenDecoder,
    private readonly guess: Guesser | undefined,
    private readonly onGuess: OnGuess,
  ) {}

  write(chunk: Uint8Array): Iterable<Uint8Array> {
    return this.take(chunk, false);
  }

  end(): Iterable<Uint8Array> {
    return this.take(EMPTY, true);
  }

  decodedFrom(): string {
    return this.decoder?.encoding ?? "utf-8";
  }

  private *take(chunk: Uint8Array, ended: boolean): Generator<Uint8Array> {
    let bytes = chunk;
    if (this.stage === "start") {
      bytes = this.release(bytes);
      if (!this.start(bytes, ended)) return this.hold(bytes);
    }
    if (this.stage === "ascii") {
      const ascii = bytes.subarray(0, asciiLength(bytes));
      this.asciiLength += ascii.length;
      this.context = join([this.context, ascii.subarray(-CONTEXT_BYTES)]).subarray(-CONTEXT_BYTES);
      if (ascii.length > 0) yield ascii;
      if (ascii.length === bytes.length) return;
      bytes = bytes.subarray(ascii.length);
      this.stage = "evidence";
    }
    if (this.stage === "evidence") {
      if (!ended && this.heldLength + bytes.length < EVIDENCE_BYTES) return this.hold(bytes);
      bytes = this.release(bytes);
      this.settle(bytes.subarray(0, EVIDENCE_BYTES));
    }
    const text = this.decoder ? toUtf8(this.decoder.decode(bytes, { stream: !ended })) : bytes;
    if (text.length > 0) yield text;
  }

  /** Looks for signs of Unicode. False while it takes more bytes to tell. */
  private start(bytes: Uint8Array, ended: boolean): boolean {
    const shown = detectEncoding(bytes, this.guess ? undefined : "", ended);
    if (shown === undefined) return false;
    const isMarked = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
    const passes = isMarked || shown.startsWith("utf-16");
    this.stage = this.guess && !passes ? "ascii" : "settled";
    if (!this.guess && !passes) this.decoder = this.open(this.label);
    if (this.decoder?.encoding === "utf-8") this.decoder = undefined;
    return true;
  }

  private settle(evidence: Uint8Array): void {
    this.stage = "settled";
    const isCut = evidence.length === EVIDENCE_BYTES;
    if (isUtf8(isCut ? evidence : join([evidence, Uint8Array.of(0x0a)]))) return;
    const guess = this.guess?.(join([this.context, evidence]), isCut);
    if (!guess) return;
    this.decoder = this.open(guess.encoding);
    this.onGuess({ ...guess, byte: this.asciiLength + 1 });
  }

  private hold(bytes: Uint8Array): void {
    this.held.push(join([bytes]));
    this.heldLength += bytes.length;
  }

  /** All that was held, and then `bytes`. */
  private release(bytes: Uint8Array): Uint8Array {
    const all = this.held.length > 0 ? join([...this.held, bytes]) : bytes;
    this.held = [];
    this.heldLength = 0;
    return all;
  }
}

function toUtf8(text: string): Uint8Array {
  const bytes = encoder.encode(text);
  if (!text.includes("\ufffd")) return bytes;
  return bytes.map((byte, at) =>
    byte === 0xef && bytes[at + 1] === 0xbf && bytes[at + 2] === 0xbd ? 0xff : byte,
  );
}

function asciiLength(bytes: Uint8Array): number {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let at = 0;
  while (
    at + 8 <= bytes.length &&
    ((view.getInt32(at, true) | view.getInt32(at + 4, true)) & 0x80808080) === 0
  )
    at += 8;
  while (at < bytes.length && (bytes[at] as number) < 0x80) at++;
  return at;
}

function join(pieces: readonly Uint8Array[]): Uint8Array {
  const all = new Uint8Array(pieces.reduce((sum, piece) => sum + piece.length, 0));
  let at = 0;
  for (const piece of pieces) {
    all.set(piece, at);
    at += piece.length;
  }
  return all;
}
