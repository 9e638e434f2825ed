import { checkFunction } from "../engine/arguments.js";
import type { Transformer } from "../engine/protocol.js";
import type { Awaitable } from "../engine/thenable.js";
import type { AnyIterable } from "../engine/to-source.js";
import { flattenAll } from "./flatten.js";
import { map } from "./map.js";

/** Replaces each item with the items of the iterable that `fn` returns. */
export function flatMap<T, U>(fn: (item: T, index: number) => Awaitable<AnyIterable<U>>): Transformer<T, U> {
  checkFunction("flatMap: the callback", fn);
  const expand = map(fn);
  return (source) => flattenAll<U>()(expand(source) as AsyncIterable<AnyIterable<U>>);
}
