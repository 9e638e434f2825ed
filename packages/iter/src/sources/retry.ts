import type { AnyIterable } from "../engine/adapters/to-source.js";
import { checkFunction } from "../engine/arguments/checks.js";
import { createSource } from "../engine/protocol/create-source.js";
import type { Source } from "../engine/protocol/protocol.js";
import type { Awaitable } from "../engine/protocol/thenable.js";
import { Enumerable } from "../enumerable.js";
import { type RetryOptions, RetryPolicy } from "../operators/calls/retry-policy.js";
import { RecoverFlow } from "../operators/recover.js";

/**
 * Reads the source that `create` returns, and after an error a new one from its start, so items can repeat.
 * Fails with the error of the last attempt.
 */
export function retry<T>(create: () => Awaitable<AnyIterable<T>>, options: RetryOptions = {}): Enumerable<T> {
  checkFunction("retry: the source", create);
  const policy = new RetryPolicy("retry", options, () => 0);
  const first = new Enumerable([0]).flatMap(() => create());
  return new Enumerable(
    createSource<T>((sink) => {
      let gaveUp = false;
      const pause = (error: unknown, failures: number) =>
        policy.delayAfter(failures, error).then(afterDelay, (lastError) => {
          gaveUp = true;
          throw lastError;
        });
      return new RecoverFlow(first, sink, (error, failures) =>
        gaveUp
          ? undefined
          : new Enumerable([0]).flatMap(() => pause(error, failures)).flatMap(() => create()),
      );
    }),
  );
}

/** One item after `ms`. Unlike `sleep`, it leaves no timer when the pipeline stops first. */
function afterDelay(ms: number): Source<number> {
  return createSource((sink) => {
    let timer: ReturnType<typeof setTimeout> | undefined;
    return {
      resume() {
        if (timer !== undefined) sink.end();
        else timer = setTimeout(() => sink.push(0) && sink.end(), ms);
      },
      close: () => void clearTimeout(timer),
    };
  });
}
