import { type Batch, Parser, type ParserOptions, type TabularFormat } from "@procflow/csv-wasm";
import type { Decoder } from "@procflow/iter/engine";

/** What readers take. Text is joined as it is: no line end is added between chunks. */
export type Chunk = Uint8Array | string;

/** A decoder that parses one input, and makes groups of items of each batch with `toItems`. */
export function batchDecoder<U>(
  format: TabularFormat,
  options: ParserOptions,
  toItems: (batch: Batch) => Iterable<readonly U[]>,
): Decoder<Chunk, U> {
  return new BatchDecoder(new Parser(format, options), toItems);
}

class BatchDecoder<U> implements Decoder<Chunk, U> {
  constructor(
    private readonly parser: Parser,
    private readonly toItems: (batch: Batch) => Iterable<readonly U[]>,
  ) {}

  write(chunk: Chunk): Iterable<readonly U[]> {
    return this.items(this.parser.push(chunk));
  }

  end(): Iterable<readonly U[]> {
    return this.items(this.parser.end());
  }

  close(): void {
    this.parser.close();
  }

  private *items(batches: Iterable<Batch>): Generator<readonly U[]> {
    for (const batch of batches) yield* this.toItems(batch);
  }
}
