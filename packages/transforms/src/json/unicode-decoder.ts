import { detectEncoding } from "../sniff/encoding.js";

const STRICT = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
const LENIENT = new TextDecoder("utf-8", { ignoreBOM: true });
const EMPTY = new Uint8Array(0);

/** Stands for invalid bytes. No valid input decodes to a lone surrogate. */
const DAMAGE = "\udc80";
const LONE_SURROGATE = /\p{Surrogate}/u;

/**
 * Decodes UTF-8 or UTF-16 in chunks. Invalid bytes do not stop it but leave a mark in the text,
 * so that the value that holds them can be named, and skipped.
 */
export class UnicodeDecoder {
  private encoding: string | undefined = undefined;
  private held: Uint8Array = EMPTY;
  private started = false;
  private mayBeDamaged = false;

  get name(): string {
    return this.encoding === "utf-8" ? "UTF-8" : "UTF-16";
  }

  /** A chunk that is text already passes as it is, but for a BOM. */
  decode(chunk: Uint8Array | string = EMPTY, last = false): string {
    let text: string;
    if (typeof chunk !== "string") text = this.decodeBytes(chunk, last);
    else text = this.held.length === 0 ? chunk : this.decodeBytes(EMPTY, true) + chunk;
    if (this.started || text === "") return text;
    this.started = true;
    return text[0] === "\ufeff" ? text.slice(1) : text;
  }

  /** Whether a piece of the decoded text, cut at ASCII characters, came from invalid bytes. */
  isDamaged(text: string): boolean {
    return this.mayBeDamaged && LONE_SURROGATE.test(text);
  }

  private decodeBytes(chunk: Uint8Array, last: boolean): string {
    const bytes = this.held.length === 0 ? chunk : concat(this.held, chunk);
    this.encoding ??= detectEncoding(bytes, undefined, last);
    let text = "";
    let end = 0;
    if (this.encoding === "utf-8") {
      end = last ? bytes.length : endOfWholeCharacters(bytes);
      text = this.decodeUtf8(bytes.subarray(0, end));
    } else if (this.encoding !== undefined) {
      end = last ? bytes.length : bytes.length & ~1;
      text = this.decodeUtf16(bytes.subarray(0, end));
    }
    // A copy, as the caller may reuse the chunk.
    this.held = end === bytes.length ? EMPTY : Uint8Array.from(bytes.subarray(end));
    return text;
  }

  private decodeUtf8(bytes: Uint8Array): string {
    try {
      return STRICT.decode(bytes);
    } catch {
      this.mayBeDamaged = true;
      return markInvalidUtf8(bytes);
    }
  }

  /** By hand, since a TextDecoder would turn lone surrogates into valid text. */
  private decodeUtf16(bytes: Uint8Array): string {
    this.mayBeDamaged = true;
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const littleEndian = this.encoding === "utf-16le";
    let text = "";
    for (let at = 0; at + 1 < bytes.length; ) {
      const units: number[] = [];
      for (; at + 1 < bytes.length && units.length < 4096; at += 2)
        units.push(view.getUint16(at, littleEndian));
      text += String.fromCharCode(...units);
    }
    return bytes.length % 2 === 0 ? text : `${text} ${DAMAGE}`;
  }
}

/** The size of text as UTF-8. */
export function utf8Length(text: string): number {
  let size = text.length;
  for (let at = text.search(/[\x80-\uffff]/); at >= 0 && at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code >= 0x80) size += code < 0x800 || (code & 0xf800) === 0xd800 ? 1 : 2;
  }
  return size;
}

function endOfWholeCharacters(bytes: Uint8Array): number {
  for (let back = 1; back <= 3; back++) {
    const byte = bytes[bytes.length - back] ?? 0;
    if (byte < 0x80) break;
    const size = byte >= 0xf0 ? 4 : byte >= 0xe0 ? 3 : byte >= 0xc0 ? 2 : 0;
    if (size > 0) return size > back ? bytes.length - back : bytes.length;
  }
  return bytes.length;
}

/** Decodes around each U+FFFD of the input, so that those which the decoder adds can be told from them. */
function markInvalidUtf8(bytes: Uint8Array): string {
  const pieces: Uint8Array[] = [];
  let start = 0;
  for (let at = bytes.indexOf(0xef); at >= 0; at = bytes.indexOf(0xef, at + 1)) {
    if (bytes[at + 1] !== 0xbf || bytes[at + 2] !== 0xbd) continue;
    pieces.push(bytes.subarray(start, at));
    start = at + 3;
  }
  pieces.push(bytes.subarray(start));
  return pieces.map((piece) => LENIENT.decode(piece).replaceAll("\ufffd", DAMAGE)).join("\ufffd");
}

function concat(first: Uint8Array, second: Uint8Array): Uint8Array {
  const both = new Uint8Array(first.length + second.length);
  both.set(first);
  both.set(second, first.length);
  return both;
}
