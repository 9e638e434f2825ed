import { type AnyIterable, toSource } from "../engine/adapters/to-source.js";
import { badArgument, checkFunction, checkOptions } from "../engine/arguments/checks.js";
import { createSource } from "../engine/protocol/create-source.js";
import { closedError, type Flow, OPEN, type Sink } from "../engine/protocol/protocol.js";
import type { Awaitable } from "../engine/protocol/thenable.js";
import { Enumerable } from "../enumerable.js";
import { Attempts } from "../operators/calls/attempts.js";
import { type RetryOptions, RetryPolicy } from "../operators/calls/retry-policy.js";

/** One page of results. `next` is the cursor of the page after, or null or undefined on the last. */
export interface Page<T, C> {
  items: AnyIterable<T>;
  next?: C | null | undefined;
}

/** Options of `paginate`. */
export interface PaginateOptions {
  /** Fetches the same page again when `fetchPage` fails, so that no item repeats. */
  retry?: RetryOptions;
}

/** The items of every page. A page is fetched only when its first item is wanted; the first cursor is undefined. */
// biome-ignore lint/suspicious/noExplicitAny: a cursor's type cannot be inferred from the callback that takes it
export function paginate<T, C = any>(
  fetchPage: (cursor: C | undefined) => Awaitable<Page<T, C>>,
  options: PaginateOptions = {},
): Enumerable<T> {
  checkFunction("paginate: the callback", fetchPage);
  checkOptions("paginate", options, ["retry"]);
  const policy = options.retry === undefined ? undefined : new RetryPolicy("paginate: retry", options.retry);

  async function* pages(attempts: Attempts): AsyncGenerator<Page<T, C>> {
    let cursor: C | undefined;
    do {
      const page = await attempts.run(() => fetchPage(cursor));
      if (typeof page?.items !== "object" || page.items === null)
        throw badArgument("paginate: each page", "{ items, next } with iterable items", page);
      // Not its items, which `yield` would await if they are a command.
      yield page;
      cursor = page.next ?? undefined;
    } while (cursor !== undefined);
  }

  function open(sink: Sink<Page<T, C>>): Flow {
    const attempts = new Attempts(policy);
    const flow = toSource(pages(attempts))[OPEN](sink);
    return {
      resume: () => flow.resume(),
      close() {
        attempts.stop(closedError());
        return flow.close();
      },
    };
  }

  return new Enumerable(createSource(open)).flatMap((page) => page.items);
}
