import { checkFunction } from "../engine/arguments/checks.js";
import type { Terminal } from "../engine/protocol/protocol.js";
import { filter, filterNot } from "../operators/filter.js";
import { take } from "../operators/take.js";
import { count } from "./count.js";
import { first } from "./pick.js";

/** The first item that passes `predicate`, or undefined. Closes the source. */
export function find<T, S extends T>(
  predicate: (item: T, index: number) => item is S,
): Terminal<T, S | undefined>;
export function find<T>(predicate: (item: T, index: number) => unknown): Terminal<T, T | undefined>;
export function find<T>(predicate: (item: T, index: number) => unknown): Terminal<T, T | undefined> {
  checkFunction("find: the callback", predicate);
  return (source) => first<T>()(filter(predicate)(source));
}

/** Whether an item passes `predicate`. Closes the source at the first that does. */
export function some<T>(predicate: (item: T, index: number) => unknown): Terminal<T, boolean> {
  checkFunction("some: the callback", predicate);
  return async (source) => !(await isEmpty(filter(predicate)(source)));
}

/** Whether all items pass `predicate`. Closes the source at the first that does not. */
export function every<T>(predicate: (item: T, index: number) => unknown): Terminal<T, boolean> {
  checkFunction("every: the callback", predicate);
  return (source) => isEmpty(filterNot(predicate)(source));
}

async function isEmpty(source: AsyncIterable<unknown>): Promise<boolean> {
  return (await count()(take(1)(source))) === 0;
}
