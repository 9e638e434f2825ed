import type { Transformer } from "../engine/protocol/protocol.js";
import { map } from "./map.js";

/** Gives `[item, index]` for each item. */
export function withIndex<T>(): Transformer<T, [T, number]> {
  return map((item: T, index): [T, number] => [item, index]);
}
