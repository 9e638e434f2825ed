/** Reads exact numbers of bytes from chunks that are only borrowed. */
export class ByteReader {
  private readonly chunks: AsyncIterator<Uint8Array>;
  private unread: Uint8Array = new Uint8Array(0);

  /** `cutShort` makes the error for an input that ends too soon. */
  constructor(
    chunks: AsyncIterable<Uint8Array>,
    private readonly cutShort: () => Error,
  ) {
    this.chunks = chunks[Symbol.asyncIterator]();
  }

  async hasMore(): Promise<boolean> {
    while (this.unread.length === 0) {
      const next = await this.chunks.next();
      if (next.done) return false;
      this.unread = next.value;
    }
    return true;
  }

  /** A copy of the next `length` bytes, with `lead` before them. */
  async take(length: number, lead: readonly number[] = []): Promise<Uint8Array> {
    const bytes = new Uint8Array(lead.length + length);
    bytes.set(lead);
    for (let at = lead.length; at < bytes.length; ) {
      const piece = await this.takeSome(bytes.length - at);
      bytes.set(piece, at);
      at += piece.length;
    }
    return bytes;
  }

  async skip(length: number): Promise<void> {
    for (let left = length; left > 0; ) left -= (await this.takeSome(left)).length;
  }

  private async takeSome(most: number): Promise<Uint8Array> {
    if (!(await this.hasMore())) throw this.cutShort();
    const piece = this.unread.subarray(0, most);
    this.unread = this.unread.subarray(piece.length);
    return piece;
  }
}
