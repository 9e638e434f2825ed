import { checkCount } from "../engine/arguments/checks.js";
import type { Transformer } from "../engine/protocol/protocol.js";
import { drop } from "./drop.js";
import { take } from "./take.js";

/** Passes the items from index `start` up to, but without, `end`. Throws for a negative index. */
export function slice<T>(start = 0, end = Infinity): Transformer<T, T> {
  checkCount("slice: the start", start);
  checkCount("slice: the end", end);
  return (source) => take<T>(end > start ? end - start : 0)(drop<T>(start)(source));
}
