import { BatchBuffer } from "@procflow/csv-wasm";
import { ObjectBuilder } from "@procflow/csv-wasm/values";
import { createSource, type Decoder, decodeWith, OPEN, type Source, toSource } from "@procflow/iter/engine";
import type { Plan } from "../plan/plan.js";
import type { Place, Rows } from "../plan/rows.js";
import type { Column, Shape } from "../plan/shape.js";
import { Pass } from "../run/pass.js";

type Fields = Record<string, unknown>;

/** The rows of a plan as objects. Each pass over it runs the plan anew. */
export function objectsOf<Row>(plan: Plan): Source<Row> {
  return createSource((sink) => objectsIn<Row>(new Pass(plan))[OPEN](sink));
}

/** The objects of a pass, which is closed however they end. `wrap` may give each its place. */
export function objectsIn<Item>(pass: Pass, wrap?: (object: Fields, place: Place) => Item): Source<Item> {
  let maker: ObjectMaker | undefined;
  function* make(part: Iterable<Rows>): Generator<Item[]> {
    maker ??= new ObjectMaker(pass.shape.columns, pass.shape);
    for (const rows of part) {
      let index = 0;
      for (const objects of maker.make(rows))
        yield wrap ? objects.map((object) => wrap(object, rows.placeOf(index++))) : (objects as Item[]);
    }
  }
  const decoder: Decoder<Iterable<Rows>, Item> = { write: make, end: () => [], close: () => maker?.close() };
  return toSource(decodeWith(() => decoder)(partsOf(pass)));
}

/** Makes an object of each row, with a key for each of `columns`. The rows hold them at `indexes`, or else in order. */
export class ObjectMaker {
  private readonly buffer = new BatchBuffer();
  private readonly builder: ObjectBuilder;

  constructor(columns: readonly Column[], { hasTags }: Shape, indexes?: readonly number[]) {
    this.builder = new ObjectBuilder(
      columns.map(({ key, slot }, at) => ({
        key,
        index: indexes?.[at] ?? at,
        type: hasTags && !slot.isText ? "tagged" : "string",
      })),
      { tags: hasTags },
    );
  }

  /** The objects, a few at a time. */
  *make(rows: Rows): Generator<Fields[]> {
    const batch = rows.batch ?? this.buffer.load(rows.cells, rows.rowCount, rows.placeOf);
    for (const { objects } of this.builder.build(batch)) yield objects;
  }

  close(): void {
    this.buffer.close();
  }
}

/** Unlike that of a generator, its `return` does not wait for a silent input. */
function partsOf(pass: Pass): AsyncIterable<Iterable<Rows>> {
  async function* run(): AsyncGenerator<Iterable<Rows>> {
    try {
      yield* (await pass.bind()).parts();
    } finally {
      await pass.close();
    }
  }
  const parts = run();
  const iterator = {
    [Symbol.asyncIterator]: () => iterator,
    next: () => parts.next(),
    async return() {
      await pass.stop();
      return parts.return(undefined);
    },
  };
  return iterator;
}
