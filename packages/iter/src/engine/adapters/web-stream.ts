/** A web stream, by the members on which the DOM's types and those of node:stream/web agree. */
export type WebReadable<T> = Pick<ReadableStream<T>, "locked" | "pipeTo">;

/** Reads a web stream. Unlike the stream's own iterator, `return` does not queue behind a pending read. */
export function iterateWebStream<T>(stream: ReadableStream<T>): AsyncIterableIterator<T> {
  let reader: ReadableStreamDefaultReader<T> | undefined;
  return {
    [Symbol.asyncIterator]() {
      return this;
    },
    async next() {
      reader ??= stream.getReader();
      try {
        const result = await reader.read();
        if (result.done) reader.releaseLock();
        return result as IteratorResult<T>;
      } catch (error) {
        reader.releaseLock();
        throw error;
      }
    },
    async return() {
      // Not awaited: a branch of `tee()` settles only when the other is cancelled too. It rejects for a
      // stream that failed beyond the point that we read to, which concerns nobody.
      (reader ?? stream).cancel().catch(() => {});
      reader?.releaseLock();
      return { done: true, value: undefined };
    },
  };
}
