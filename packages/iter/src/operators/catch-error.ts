import { type AnyIterable, toSource } from "../engine/adapters/to-source.js";
import { checkFunction } from "../engine/arguments/checks.js";
import type { Transformer } from "../engine/protocol/protocol.js";
import { type Awaitable, isPromisedIterable } from "../engine/protocol/thenable.js";
import { operator } from "../engine/stages/stage.js";
import { flatMap } from "./flat-map.js";
import { RecoverFlow } from "./recover.js";

// biome-ignore lint/suspicious/noConfusingVoidType: a handler that only logs returns void
export type ErrorHandler<U> = (error: unknown) => Awaitable<AnyIterable<U> | null | undefined | void>;

/**
 * On an error from an earlier step, goes on with the iterable that `handler` returns, or ends if it returns
 * nothing. An error of the handler or of its iterable is passed on.
 */
export function catchError<T, U = never>(handler: ErrorHandler<U>): Transformer<T, T | U> {
  checkFunction("catchError: the handler", handler);
  const itemsFor = (error: unknown) => {
    const result = handler(error);
    return isPromisedIterable(result) ? Promise.resolve(result).then((items) => items ?? []) : (result ?? []);
  };
  const fallback = (error: unknown) => toSource(flatMap(() => itemsFor(error))(toSource([undefined])));
  return operator(
    (source, sink) =>
      new RecoverFlow<T | U>(source, sink, (error, failures) =>
        failures === 1 ? fallback(error) : undefined,
      ),
  );
}
