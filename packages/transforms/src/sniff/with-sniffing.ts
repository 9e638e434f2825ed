import type { Decoder } from "@procflow/iter/engine";
import { HeldBytes } from "../held-bytes.js";
import type { Dialect, KnownDialect } from "./dialect.js";
import { Sampler } from "./guesses/sampler.js";

type Open<U> = (dialect: Dialect) => Decoder<Uint8Array, U>;

/**
 * Holds input back until its dialect is clear, then gives all of it, from the first byte, to the decoder
 * that `open` makes. Unlike `sniff` it never guesses a legacy encoding: invalid UTF-8 is for the decoder to refuse.
 */
export function withSniffing<U>(known: KnownDialect, open: Open<U>): Decoder<Uint8Array, U> {
  return new SniffingDecoder(new Sampler(known), open);
}

class SniffingDecoder<U> implements Decoder<Uint8Array, U> {
  private inner: Decoder<Uint8Array, U> | undefined = undefined;
  private readonly held = new HeldBytes();

  constructor(
    private readonly sampler: Sampler,
    private readonly open: Open<U>,
  ) {}

  write(chunk: Uint8Array): Iterable<readonly U[]> {
    if (this.inner) return this.inner.write(chunk);
    // Most inputs are clear from their first chunk, which then needs no copy.
    const bytes = this.held.length === 0 ? chunk : this.held.add(chunk);
    const dialect = this.sampler.examine(bytes, false);
    if (dialect) return this.start(dialect).write(bytes);
    if (this.held.length === 0) this.held.add(chunk);
    return [];
  }

  *end(): Iterable<readonly U[]> {
    let { inner } = this;
    if (!inner) {
      const { bytes } = this.held;
      inner = this.start(this.sampler.examine(bytes, true));
      yield* inner.write(bytes);
    }
    yield* inner.end();
  }

  close(): void {
    this.inner?.close?.();
  }

  private start(dialect: Dialect): Decoder<Uint8Array, U> {
    this.held.clear();
    this.inner = this.open(dialect);
    return this.inner;
  }
}
