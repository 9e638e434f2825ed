import { checkFunction } from "../engine/arguments/checks.js";
import type { Transformer } from "../engine/protocol/protocol.js";
import { andThen } from "../engine/protocol/thenable.js";
import { filter } from "./filter.js";

/** Calls `fn` for each item and passes the item on. A promise is awaited first. */
export function tap<T>(fn: (item: T, index: number) => unknown): Transformer<T, T> {
  checkFunction("tap: the callback", fn);
  return filter((item: T, index) => andThen(fn(item, index), keep));
}

const keep = () => true;
