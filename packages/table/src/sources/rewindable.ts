import { type AnyIterable, toSource } from "@procflow/iter/engine";

type Chunk = Uint8Array | string;

/** Lets the start of a stream be read several times. It keeps a copy of each chunk until `stopKeeping`. */
export class Rewindable implements AsyncIterable<Chunk> {
  private readonly kept: Chunk[] = [];
  private isKeeping = true;
  private chunks: AsyncIterator<Chunk> | undefined = undefined;
  /** A read that one reader began, and that the next reader must wait for. */
  private pending: Promise<IteratorResult<Chunk>> | undefined = undefined;

  constructor(private readonly source: AnyIterable<Chunk>) {}

  /** The reader that is open now, or else the next one, is the last. */
  stopKeeping(): void {
    this.isKeeping = false;
  }

  [Symbol.asyncIterator](): AsyncIterator<Chunk> {
    let next = 0;
    return {
      next: async () => {
        if (next < this.kept.length) return { done: false, value: this.kept[next++] as Chunk };
        this.pending ??= this.read();
        const result = await this.pending;
        next = this.kept.length;
        return result;
      },
      return: async () => (!this.isKeeping && this.chunks?.return?.()) || { done: true, value: undefined },
    };
  }

  private async read(): Promise<IteratorResult<Chunk>> {
    this.chunks ??= toSource(this.source)[Symbol.asyncIterator]();
    const result = await this.chunks.next();
    // After a failure this stays set, so that each reader meets it.
    this.pending = undefined;
    const { done, value } = result;
    if (!done && this.isKeeping)
      this.kept.push(ArrayBuffer.isView(value) ? new Uint8Array(value as Uint8Array) : value);
    return result;
  }
}
