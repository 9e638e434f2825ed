import { HeldBytes } from "./held-bytes.js";

/** What readers take. Text is joined as it is: no line end is added between chunks. */
export type Chunk = Uint8Array | string;

/** A synchronous step over one input. Each method works as its result is iterated, and keeps no chunk. */
export interface Push<In, Out> {
  write(chunk: In): Iterable<Out>;
  end(): Iterable<Out>;
  /** Called however the input ends. */
  close?(): void;
}

/** Sees all bytes so far, and gives the step that reads them once it can tell. It must when they have `ended`. */
export type Decide<Out> = (start: Uint8Array, ended: boolean) => Push<Uint8Array, Out> | undefined;

/** Holds an input back until `decide` gives a step, which then gets all of it, from the first byte. */
export function holdStart<Out>(decide: Decide<Out>): Push<Uint8Array, Out> {
  return new HeldStart(decide);
}

class HeldStart<Out> implements Push<Uint8Array, Out> {
  private inner: Push<Uint8Array, Out> | undefined = undefined;
  private readonly held = new HeldBytes();

  constructor(private readonly decide: Decide<Out>) {}

  write(chunk: Uint8Array): Iterable<Out> {
    if (this.inner) return this.inner.write(chunk);
    // Most inputs are clear from their first chunk, which then needs no copy.
    const isFirst = this.held.length === 0;
    const start = isFirst ? chunk : this.held.add(chunk);
    this.inner = this.decide(start, false);
    if (this.inner) this.held.clear();
    else if (isFirst) this.held.add(chunk);
    return this.inner?.write(start) ?? [];
  }

  *end(): Generator<Out> {
    if (!this.inner) {
      this.inner = this.decide(this.held.bytes, true) as Push<Uint8Array, Out>;
      yield* this.inner.write(this.held.bytes);
    }
    yield* this.inner.end();
  }

  close(): void {
    this.inner?.close?.();
  }
}
