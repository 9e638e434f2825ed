import type { AnyIterable } from "../engine/adapters/to-source.js";
import { badArgument, checkFunction } from "../engine/arguments/checks.js";
import type { Awaitable } from "../engine/protocol/thenable.js";
import { Enumerable } from "../enumerable.js";

/** One page of results. `next` is the cursor of the page after, or null or undefined on the last. */
export interface Page<T, C> {
  items: AnyIterable<T>;
  next?: C | null | undefined;
}

/** The items of every page. A page is fetched only when its first item is wanted; the first cursor is undefined. */
// biome-ignore lint/suspicious/noExplicitAny: a cursor's type cannot be inferred from the callback that takes it
export function paginate<T, C = any>(
  fetchPage: (cursor: C | undefined) => Awaitable<Page<T, C>>,
): Enumerable<T> {
  checkFunction("paginate: the callback", fetchPage);
  async function* pages(): AsyncGenerator<Page<T, C>> {
    let cursor: C | undefined;
    do {
      const page = await fetchPage(cursor);
      if (typeof page?.items !== "object" || page.items === null)
        throw badArgument("paginate: each page", "{ items, next } with iterable items", page);
      // Not its items, which `yield` would await if they are a command.
      yield page;
      cursor = page.next ?? undefined;
    } while (cursor !== undefined);
  }
  return new Enumerable({ [Symbol.asyncIterator]: pages }).flatMap((page) => page.items);
}
