// What `derive` and `filter` call for each row: a function of the program's, or an expression of flatdata's.
import type { Column as Property } from "@procflow/csv-wasm/values";
import type { Awaitable } from "@procflow/iter/engine";
import type { StepContext } from "../plan/plan.js";
import type { Place } from "../plan/rows.js";
import type { Column, Shape } from "../plan/shape.js";

export type Fields = Record<string, unknown>;

export type RowFunction = (row: Fields, index: number) => unknown;

/** A callback that is ready to run. */
export interface Callable {
  readonly call: RowFunction;
  /** The error to give for what `call` threw. By default it is passed on as it is. */
  blame?(error: unknown, place: Place): unknown;
}

/** One key of the objects that a callback gets. */
export interface Read {
  readonly key: string;
  readonly column: Column;
  readonly type: Property["type"];
}

/** An expression as plain data, from which any thread can make the function. */
export interface Expression {
  readonly code: string;
  /** The names in it that stand for columns. */
  readonly variables: readonly string[];
  readonly usesRow: boolean;
}

/** A callback that knows its columns. */
export interface BoundCallback extends Callable {
  readonly reads: readonly Read[];
  /** Set if other threads may run it. */
  readonly expression?: Expression | undefined;
}

export type Callback = (shape: Shape, context: StepContext) => Awaitable<BoundCallback>;

/** A function as a callback whose objects have the columns of these `names`, or all. */
export function callbackOf(call: RowFunction, names: readonly string[] | undefined): Callback {
  return (shape) => ({
    call,
    reads: shape.columns
      .filter(({ key }) => names?.includes(key) ?? true)
      .map((column) => ({ key: column.key, column, type: typeInObjects(column, shape) })),
  });
}

/** How a column's cells become values. */
export function typeInObjects({ slot }: Column, { hasTags }: Shape): "tagged" | "string" {
  return hasTags && !slot.isText ? "tagged" : "string";
}

/** Sets a key that may be `__proto__`. */
export function setKey(object: Fields, key: string, value: unknown): void {
  if (key !== "__proto__") object[key] = value;
  else Object.defineProperty(object, key, { value, writable: true, enumerable: true, configurable: true });
}
