import type { AnyIterable } from "../engine/adapters/to-source.js";
import { checkCount, checkDelay, checkFunction, checkOptions } from "../engine/arguments/checks.js";
import { createSource } from "../engine/protocol/create-source.js";
import type { Source } from "../engine/protocol/protocol.js";
import type { Awaitable } from "../engine/protocol/thenable.js";
import { Enumerable } from "../enumerable.js";
import { RecoverFlow } from "../operators/recover.js";

/** Options of `retry`. */
export interface RetryOptions {
  /** How often to try in all. 3 by default. */
  attempts?: number;
  /** Milliseconds between a failure and the next try. 0 by default. */
  delay?: number;
}

/**
 * Reads the source that `create` returns, and after an error a new one from its start, so items can repeat.
 * Fails with the error of the last attempt.
 */
export function retry<T>(create: () => Awaitable<AnyIterable<T>>, options: RetryOptions = {}): Enumerable<T> {
  checkFunction("retry: the source", create);
  checkOptions("retry", options, ["attempts", "delay"]);
  const { attempts = 3, delay = 0 } = options;
  checkCount("retry: attempts", attempts, 1);
  checkDelay("retry: delay", delay);
  const now = new Enumerable([0]).flatMap(() => create());
  const later = new Enumerable(afterDelay(delay)).flatMap(() => create());
  const replace = (_: unknown, failures: number) => (failures < attempts ? later : undefined);
  return new Enumerable(createSource<T>((sink) => new RecoverFlow(now, sink, replace)));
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
