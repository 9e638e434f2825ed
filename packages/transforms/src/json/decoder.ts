import type { Decoder } from "@procflow/iter/engine";

interface PushParser<T> {
  push(chunk: Uint8Array | string): Iterable<T>;
  end(): Iterable<T>;
  close(): void;
}

/** A parser of JSON as a decoder. `toItems` makes the items of each of its results. */
export function asDecoder<T, U>(
  parser: PushParser<T>,
  toItems: (result: T) => readonly U[],
): Decoder<Uint8Array | string, U> {
  function* batches(results: Iterable<T>): Generator<readonly U[]> {
    for (const result of results) yield toItems(result);
  }
  return {
    write: (chunk) => batches(parser.push(chunk)),
    end: () => batches(parser.end()),
    close: () => parser.close(),
  };
}
