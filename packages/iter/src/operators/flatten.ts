import { type AnyIterable, type ItemOf, toSource } from "../engine/adapters/to-source.js";
import { createSource } from "../engine/protocol/create-source.js";
import { hasWholeItems, type WholeItems } from "../engine/protocol/marks.js";
import { OPEN, type Transformer } from "../engine/protocol/protocol.js";
import { flatMap, itself } from "./flat-map.js";

/** The items that `flatten` gives for a source of type `S`. */
export type Flattened<S> =
  S extends WholeItems<infer Row> ? Row : S extends AsyncIterable<infer Inner> ? ItemOf<Inner> : never;

export type Flattenable = WholeItems<unknown> | AsyncIterable<AnyIterable<unknown>>;

/**
 * Passes on the items of each inner iterable in turn, and fails on an item that is not iterable.
 * Straight after a row reader it leaves the rows whole.
 */
export function flatten(): <S extends Flattenable>(source: S) => AsyncIterable<Flattened<S>>;
export function flatten(): Transformer<never, unknown> {
  return (input) => {
    const source = toSource(input);
    return hasWholeItems(input) ? createSource((sink) => source[OPEN](sink)) : flatMap(itself)(source);
  };
}
