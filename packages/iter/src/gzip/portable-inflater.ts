import { joinBytes, NO_BYTES } from "../text/bytes.js";
import { damaged } from "./errors.js";
import { huffmanTable } from "./huffman.js";
import type { Inflater, Rest } from "./inflation.js";

const WINDOW = 32 * 1024;
const FULL = WINDOW + 128 * 1024;
const LONGEST_MATCH = 258;
const END_OF_BLOCK = 256;
/** Lets a symbol be read before it is known to be all there. */
const PADDING = new Uint8Array(16);
/** Keeps positions, which count bits, within 31 bits. */
const SLICE_BYTES = 1024 * 1024;
const LENGTH_ORDER = [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];
/** Thrown inside a block's header, which is then read again when more has come. */
const NEEDS_INPUT = Symbol();

type Block = { stored: number } | { literals: Uint16Array; distances: Uint16Array };

/**
 * Inflates (RFC 1951) where there is no zlib. A DecompressionStream cannot say where the data ends, and
 * fails on whatever follows it, a second member too.
 */
export class PortableInflater implements Inflater {
  private input = NO_BYTES;
  private view = new DataView(PADDING.buffer);
  /** `position` and `limit` count bits of `input`. */
  private position = 0;
  private limit = 0;
  private readonly output = new Uint8Array(FULL + LONGEST_MATCH);
  private length = 0;
  private given = 0;
  private block: Block | undefined = undefined;
  private isLast = false;

  *write(bytes: Uint8Array): Generator<Uint8Array, Rest> {
    for (let start = 0; start < bytes.length; start += SLICE_BYTES) {
      const slice = bytes.subarray(start, start + SLICE_BYTES);
      this.load(slice);
      try {
        while (!this.hasEnded() && this.advance()) if (this.length >= FULL) yield this.take();
      } finally {
        if (this.length > this.given) yield this.take();
      }
      if (this.hasEnded()) return bytes.subarray(start + slice.length - ((this.limit - this.position) >> 3));
    }
    return undefined;
  }

  close(): void {}

  private hasEnded(): boolean {
    return this.isLast && !this.block;
  }

  private load(bytes: Uint8Array): void {
    this.input = joinBytes([this.input.subarray(this.position >> 3, this.limit >> 3), bytes, PADDING]);
    this.view = new DataView(this.input.buffer as ArrayBuffer);
    this.position &= 7;
    this.limit = (this.input.length - PADDING.length) * 8;
  }

  private take(): Uint8Array {
    const piece = this.output.slice(this.given, this.length);
    if (this.length >= FULL) {
      this.output.copyWithin(0, this.length - WINDOW, this.length);
      this.length = WINDOW;
    }
    this.given = this.length;
    return piece;
  }

  /** Goes on to the end of a header or block, or until the output is full. False if it needs more input. */
  private advance(): boolean {
    const { block, position } = this;
    if (block) return "stored" in block ? this.copy(block) : this.decode(block.literals, block.distances);
    try {
      const isLast = this.bits(1) === 1;
      this.block = this.readHeader();
      this.isLast = isLast;
      return true;
    } catch (error) {
      if (error !== NEEDS_INPUT) throw error;
      this.position = position;
      return false;
    }
  }

  private copy(block: { stored: number }): boolean {
    const start = this.position >> 3;
    const count = Math.min(block.stored, (this.limit >> 3) - start, FULL - this.length);
    this.output.set(this.input.subarray(start, start + count), this.length);
    this.length += count;
    this.position += count * 8;
    block.stored -= count;
    if (block.stored === 0) this.block = undefined;
    return count > 0 || !this.block;
  }

  private decode(literals: Uint16Array, distances: Uint16Array): boolean {
    const { view, output, limit } = this;
    let { position, length } = this;
    let fault: string | undefined;
    while (length < FULL) {
      const literal = literals[peek(view, position) & (literals.length - 1)] as number;
      const symbol = literal >> 4;
      let next = position + (literal & 15 || 15);
      if (next > limit) break;
      if (literal === 0 || symbol > 285) {
        fault = "invalid literal/length code";
        break;
      }
      if (symbol < END_OF_BLOCK) {
        output[length++] = symbol;
        position = next;
        continue;
      }
      if (symbol === END_OF_BLOCK) {
        position = next;
        this.block = undefined;
        break;
      }
      // Lengths come in groups of four codes and distances in pairs, each group with one more extra bit.
      let count = symbol === 285 ? LONGEST_MATCH : symbol - 254;
      if (symbol > 264 && symbol < 285) {
        const extra = (symbol - 261) >> 2;
        count = 3 + ((4 + ((symbol - 261) & 3)) << extra) + (peek(view, next) & ((1 << extra) - 1));
        next += extra;
      }
      const entry = distances[peek(view, next) & (distances.length - 1)] as number;
      const code = entry >> 4;
      next += entry & 15 || 15;
      let distance = code + 1;
      if (code > 3) {
        const extra = (code >> 1) - 1;
        distance = 1 + ((2 + (code & 1)) << extra) + (peek(view, next) & ((1 << extra) - 1));
        next += extra;
      }
      if (next > limit) break;
      if (entry === 0 || code > 29 || distance > length) {
        fault = "invalid distance";
        break;
      }
      for (const end = length + count; length < end; length++)
        output[length] = output[length - distance] as number;
      position = next;
    }
    this.position = position;
    this.length = length;
    if (fault) throw damaged(fault);
    return length >= FULL || !this.block;
  }

  private readHeader(): Block {
    const type = this.bits(2);
    if (type === 3) throw damaged("invalid block type");
    if (type === 0) {
      this.bits(-this.position & 7);
      const stored = this.bits(16);
      if ((stored ^ this.bits(16)) !== 0xffff) throw damaged("invalid stored block lengths");
      return { stored };
    }
    const literalCount = type === 1 ? 288 : this.bits(5) + 257;
    const lengths =
      type === 1
        ? new Uint8Array(320).fill(8).fill(9, 144, 256).fill(7, 256, 280).fill(5, 288)
        : this.readLengths(literalCount + this.bits(5) + 1);
    return {
      literals: huffmanTable(lengths.subarray(0, literalCount)),
      distances: huffmanTable(lengths.subarray(literalCount)),
    };
  }

  private readLengths(count: number): Uint8Array {
    const ownLengths = new Uint8Array(LENGTH_ORDER.length);
    for (const symbol of LENGTH_ORDER.slice(0, this.bits(4) + 4)) ownLengths[symbol] = this.bits(3);
    const table = huffmanTable(ownLengths);
    const lengths = new Uint8Array(count);
    for (let at = 0; at < count; ) {
      const entry = table[peek(this.view, this.position) & (table.length - 1)] as number;
      const symbol = entry >> 4;
      this.bits(entry & 15 || 7);
      if (entry === 0) throw damaged("invalid code lengths set");
      if (symbol < 16) {
        lengths[at++] = symbol;
        continue;
      }
      const end =
        at + (symbol === 16 ? 3 + this.bits(2) : symbol === 17 ? 3 + this.bits(3) : 11 + this.bits(7));
      const repeated = symbol === 16 ? lengths[at - 1] : 0;
      if (repeated === undefined || end > count) throw damaged("invalid bit length repeat");
      lengths.fill(repeated, at, end);
      at = end;
    }
    return lengths;
  }

  private bits(count: number): number {
    const value = peek(this.view, this.position) & ((1 << count) - 1);
    this.position += count;
    if (this.position > this.limit) throw NEEDS_INPUT;
    return value;
  }
}

/** At least 25 bits, from the one at `position`. */
function peek(view: DataView, position: number): number {
  return view.getInt32(position >> 3, true) >> (position & 7);
}
