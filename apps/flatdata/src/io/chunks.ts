/** Bytes in pieces. Each piece is borrowed: it is valid only until the next is asked for. */
export type Chunks = AsyncIterable<Uint8Array>;

export interface Peeked {
  /** The start of the input, valid until `chunks` moves past it. */
  head: Buffer;
  /** The whole input, the head included. */
  chunks: Chunks;
}

/** Reads until `isEnough`, which sees all bytes so far and the newest of them, or to the end. */
export async function peek(
  input: Chunks,
  isEnough: (head: Buffer, newest: Uint8Array) => boolean,
): Promise<Peeked> {
  const iterator = input[Symbol.asyncIterator]();
  let head: Buffer = Buffer.alloc(0);
  let next = await iterator.next();
  for (; !next.done; next = await iterator.next()) {
    const isFirst = head.length === 0;
    head = isFirst ? asBuffer(next.value) : Buffer.concat([head, next.value]);
    if (isEnough(head, next.value)) break;
    if (isFirst) head = Buffer.from(head);
  }
  async function* replay() {
    if (head.length > 0) yield head;
    if (!next.done) yield* { [Symbol.asyncIterator]: () => iterator };
  }
  return { head, chunks: replay() };
}

/** Chunks that stay valid, for a consumer that reads ahead. */
export async function* copies(chunks: Chunks): Chunks {
  for await (const chunk of chunks) yield Buffer.from(chunk);
}

export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}
