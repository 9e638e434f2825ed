import type { Transformer } from "../engine/protocol.js";
import type { Awaitable } from "../engine/thenable.js";
import type { AnyIterable } from "../engine/to-source.js";
import { flatten } from "./flatten.js";
import { map } from "./map.js";

/** Replaces each item with the items of the iterable that `fn` returns. */
export function flatMap<T, U>(fn: (item: T, index: number) => Awaitable<AnyIterable<U>>): Transformer<T, U> {
  const expand = map(fn);
  return (source) => flatten<U>()(expand(source));
}
