import { BatchBuffer } from "@procflow/csv-wasm";
import { ObjectBuilder } from "@procflow/csv-wasm/values";
import { createSource, type Decoder, decodeWith, OPEN, type Source, toSource } from "@procflow/iter/engine";
import { type Fields, typeInObjects } from "../callbacks/callback.js";
import type { ExactCells } from "../callbacks/exact-cells.js";
import type { Plan } from "../plan/plan.js";
import type { Place, Rows } from "../plan/rows.js";
import type { Shape } from "../plan/shape.js";
import { Pass } from "../run/pass.js";

/** The rows of a plan as objects. Each pass over it runs the plan anew. */
export function objectsOf<Row>(plan: Plan): Source<Row> {
  return createSource((sink) => objectsIn<Row>(new Pass(plan))[OPEN](sink));
}

/** An object that looks its place up only when it is asked, which must be before the next rows are read. */
export class PlacedObject {
  constructor(
    readonly value: Fields,
    private readonly rows: Rows,
    private readonly index: number,
  ) {}

  get place(): Place {
    return this.rows.placeOf(this.index);
  }

  get row(): number {
    return this.place.row;
  }

  get line(): number {
    return this.place.line;
  }
}

/** The objects of a pass, which is closed however they end. With `isPlaced`, each comes as a `PlacedObject`. */
export function objectsIn<Item>(
  pass: Pass,
  { exact, isPlaced }: { exact?: ExactCells | undefined; isPlaced?: boolean } = {},
): Source<Item> {
  let maker: ObjectMaker | undefined;
  function* make(part: Iterable<Rows>): Generator<Item[]> {
    maker ??= new ObjectMaker(pass.shape);
    for (const rows of part) {
      let [index, offset] = [0, 0];
      for (const objects of maker.make(rows, exact !== undefined)) {
        offset = exact?.remember(objects, maker.keys, rows.cells, offset) ?? 0;
        yield (
          isPlaced ? objects.map((object) => new PlacedObject(object, rows, index++)) : objects
        ) as Item[];
      }
    }
  }
  const decoder: Decoder<Iterable<Rows>, Item> = { write: make, end: () => [], close: () => maker?.close() };
  return toSource(decodeWith(() => decoder)(partsOf(pass)));
}

/** Makes an object of each row. */
class ObjectMaker {
  readonly keys: readonly string[];
  private readonly buffer = new BatchBuffer();
  private readonly builder: ObjectBuilder;

  constructor(shape: Shape) {
    this.keys = shape.columns.map(({ key }) => key);
    this.builder = new ObjectBuilder(
      shape.columns.map((column, index) => ({ key: column.key, index, type: typeInObjects(column, shape) })),
      { tags: shape.hasTags },
    );
  }

  /** The objects, a few at a time. */
  *make(rows: Rows, isCopied: boolean): Generator<Fields[]> {
    // Making objects may move the memory of the parser's own batch, and so detach `rows.cells`.
    const batch =
      (isCopied ? undefined : rows.batch) ?? this.buffer.load(rows.cells, rows.rowCount, rows.placeOf);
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
      if (!pass.shape) await pass.bind();
      yield* pass.parts();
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
