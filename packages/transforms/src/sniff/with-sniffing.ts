import type { Decoder } from "@procflow/iter/engine";
import type { Dialect, KnownDialect } from "./dialect.js";
import { Sampler } from "./sampler.js";

type Open<U> = (dialect: Dialect) => Decoder<Uint8Array, U>;

/**
 * Holds input back until its dialect is clear, then gives all of it, from the first byte, to the decoder
 * that `open` makes. Unlike `sniff` it never guesses a legacy encoding: invalid UTF-8 is for the decoder to refuse.
 */
export function withSniffing<U>(known: KnownDialect, open: Open<U>): Decoder<Uint8Array, U> {
  return new SniffingDecoder(new Sampler(known), open);
}

const EMPTY = new Uint8Array(0);

class SniffingDecoder<U> implements Decoder<Uint8Array, U> {
  private inner: Decoder<Uint8Array, U> | undefined = undefined;
  private buffer = EMPTY;
  private held = 0;

  constructor(
    private readonly sampler: Sampler,
    private readonly open: Open<U>,
  ) {}

  write(chunk: Uint8Array): Iterable<readonly U[]> {
    if (this.inner) return this.inner.write(chunk);
    // Most inputs are clear from their first chunk, which then needs no copy.
    const bytes = this.held === 0 ? chunk : this.hold(chunk);
    const dialect = this.sampler.examine(bytes, false);
    if (dialect) return this.start(dialect).write(bytes);
    if (this.held === 0) this.hold(chunk);
    return [];
  }

  *end(): Iterable<readonly U[]> {
    let { inner } = this;
    if (!inner) {
      const bytes = this.buffer.subarray(0, this.held);
      inner = this.start(this.sampler.examine(bytes, true));
      yield* inner.write(bytes);
    }
    yield* inner.end();
  }

  close(): void {
    this.inner?.close?.();
  }

  private start(dialect: Dialect): Decoder<Uint8Array, U> {
    this.buffer = EMPTY;
    this.inner = this.open(dialect);
    return this.inner;
  }

  /** Copies the chunk, as the caller may reuse it. Returns all that is held. */
  private hold(chunk: Uint8Array): Uint8Array {
    const size = this.held + chunk.length;
    if (size > this.buffer.length) {
      const grown = new Uint8Array(Math.max(size, this.held * 2));
      grown.set(this.buffer.subarray(0, this.held));
      this.buffer = grown;
    }
    this.buffer.set(chunk, this.held);
    this.held = size;
    return this.buffer.subarray(0, size);
  }
}
