import type { Batch } from "@procflow/csv-wasm";
import type { Format } from "../formats/text-formats.js";
import type { Push } from "../push.js";
import { CellReader, type HeadMark } from "./cell-reader.js";
import type { ReadContext } from "./context.js";
import type { Head } from "./head.js";
import type { OpenOptions } from "./options.js";

/** What becomes of the data rows of one table. */
export interface RowConsumer<Out> {
  /** What follows from the head alone. */
  start?(): Iterable<Out>;
  take(batch: Batch): Iterable<Out>;
  /** What it still holds, at the end of the input and before a fault in it. */
  flush?(): Iterable<Out>;
  /** What closes the output of a whole input. */
  end?(): Iterable<Out>;
  close?(): void;
}

/** Makes the consumer, once the head is known. It should use the `onError` of these options. */
export type Consume<Out> = (head: Head, cells: CellReader, options: OpenOptions) => RowConsumer<Out>;

/** Reads the bytes of a table, and hands its head and its rows to a consumer. */
export class TableReader<Out> implements Push<Uint8Array, Out> {
  private readonly cells: CellReader;
  private consumer: RowConsumer<Out> | undefined = undefined;

  constructor(
    format: Format,
    private readonly options: OpenOptions,
    private readonly context: ReadContext,
    private readonly consume: Consume<Out>,
  ) {
    this.cells = new CellReader(format, options, context);
  }

  write(chunk: Uint8Array): Iterable<Out> {
    return this.feed(this.cells.write(chunk));
  }

  *end(): Generator<Out> {
    yield* this.feed(this.cells.end());
    yield* this.consumer?.flush?.() ?? [];
    yield* this.consumer?.end?.() ?? [];
  }

  close(): void {
    this.cells.close();
    this.consumer?.close?.();
  }

  /** A fault is explained while its batch is still at hand. */
  private *take(batch: Batch): Generator<Out> {
    try {
      yield* (this.consumer as RowConsumer<Out>).take(batch);
    } catch (error) {
      throw this.context.explain(error);
    }
  }

  private *feed(batches: Iterable<Batch | HeadMark>): Generator<Out> {
    const { cells } = this;
    try {
      for (const batch of batches) {
        if (batch) yield* this.take(batch);
        else {
          this.consumer = this.consume(cells.head as Head, cells, this.options);
          yield* this.consumer.start?.() ?? [];
        }
      }
    } catch (error) {
      yield* this.consumer?.flush?.() ?? [];
      throw error;
    }
  }
}
