import { badArgument } from "../engine/arguments/checks.js";
import { type Chunk, isBytes, joinBytes, NO_BYTES } from "./bytes.js";
import { compressionAdvice, SIGNATURE_BYTES } from "./compressed.js";
import { GARBLED, partialTableAdvice } from "./partial-tables.js";
import { unfinishedLength, validLength } from "./utf8.js";

/** Small enough for the strings to stay in the cache and in the young heap. */
const PIECE_LENGTH = 32 * 1024;
const ADVICE = 'Put decodeText({ encoding: "…" }) or decodeText({ fatal: false }) before this step.';

/**
 * Turns chunks that are cut anywhere into pieces of text, without the BOM. With no `encoding`, bytes are
 * UTF-8, or UTF-16 if a BOM says so. The text before invalid UTF-8 is given before the error.
 */
export class ChunkDecoder {
  private decoder: TextDecoder | undefined = undefined;
  /** The start of a character or of a BOM, whose rest is in the next chunk. */
  private held = NO_BYTES;
  /** The first bytes of the input, which may show that it is compressed. */
  private signature = NO_BYTES;
  private offset = 0;
  private atStart = true;

  constructor(
    private readonly encoding: string | undefined = undefined,
    private readonly fatal = true,
  ) {}

  *write(chunk: Chunk): Generator<string> {
    if (typeof chunk === "string") {
      if (this.held.length > 0) yield* this.end();
      for (let start = 0; start < chunk.length; ) {
        const cutsPair = (chunk.charCodeAt(start + PIECE_LENGTH) & 0xfc00) === 0xdc00;
        const piece = chunk.slice(start, start + PIECE_LENGTH + Number(cutsPair));
        start += piece.length;
        yield this.dropBom(piece);
      }
      return;
    }
    if (!isBytes(chunk)) throw badArgument("A chunk of text", "a Uint8Array or a string", chunk);
    if (this.signature.length < SIGNATURE_BYTES)
      this.signature = joinBytes([this.signature, chunk.subarray(0, SIGNATURE_BYTES)]);
    for (let start = 0; start < chunk.length; start += PIECE_LENGTH)
      yield* this.decode(chunk.subarray(start, start + PIECE_LENGTH), true);
  }

  end(): Generator<string> {
    return this.decode(NO_BYTES, false);
  }

  private *decode(piece: Uint8Array, more: boolean): Generator<string> {
    const all = this.held.length > 0 ? joinBytes([this.held, piece]) : piece;
    if (!this.decoder && more && all.length === 1 && (all[0] as number) >= 0xfe) {
      this.held = joinBytes([all]);
      return;
    }
    this.decoder ??= new TextDecoder(this.encoding ?? encodingOf(all), {
      fatal: this.fatal,
      ignoreBOM: true,
    });
    const { decoder } = this;
    // Whole characters need no `stream` option, which would take UTF-8 off the runtime's fast path.
    const strictUtf8 = this.fatal && decoder.encoding === "utf-8";
    const bytes = all.subarray(0, all.length - (strictUtf8 && more ? unfinishedLength(all) : 0));
    this.held = bytes.length < all.length ? joinBytes([all.subarray(bytes.length)]) : NO_BYTES;
    let text: string;
    try {
      text = strictUtf8 ? decoder.decode(bytes) : decodeStreaming(decoder, bytes, more);
    } catch (cause) {
      if (!strictUtf8) throw this.invalid(`between byte offsets ${this.offset} and`, bytes.length, cause);
      const valid = validLength(bytes);
      yield this.dropBom(decoder.decode(bytes.subarray(0, valid)));
      throw this.invalid("at byte offset", valid, cause);
    }
    const garbled = GARBLED[decoder.encoding];
    if (garbled && text.search(garbled) >= 0) {
      if (this.fatal) {
        yield this.dropBom(text.slice(0, text.search(garbled)));
        throw this.invalid(`between byte offsets ${this.offset} and`, bytes.length, undefined);
      }
      text = text.replace(garbled, "\ufffd");
    }
    this.offset += bytes.length;
    yield this.dropBom(text);
  }

  private dropBom(text: string): string {
    if (!this.atStart || text === "") return text;
    this.atStart = false;
    return text.startsWith("\ufeff") ? text.slice(1) : text;
  }

  private invalid(place: string, index: number, cause: unknown): Error {
    const offset = this.offset + index;
    const encoding = this.decoder?.encoding ?? "";
    const advice =
      compressionAdvice(this.signature) ?? (GARBLED[encoding] ? partialTableAdvice(encoding) : ADVICE);
    const message = `Invalid ${encoding.toUpperCase()} ${place} ${offset}. ${advice}`;
    return Object.assign(new TypeError(message, { cause }), { offset });
  }
}

/** Bytes always go in with `stream`: without it, Node 20 decodes windows-1252 as Latin-1. */
function decodeStreaming(decoder: TextDecoder, bytes: Uint8Array, more: boolean): string {
  const text = decoder.decode(bytes, { stream: true });
  return more ? text : text + decoder.decode();
}

function encodingOf([first, second]: Uint8Array): string {
  if (first === 0xff && second === 0xfe) return "utf-16le";
  return first === 0xfe && second === 0xff ? "utf-16be" : "utf-8";
}
