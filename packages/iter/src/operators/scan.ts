import { checkFunction } from "../engine/arguments/checks.js";
import type { Transformer } from "../engine/protocol/protocol.js";
import { type Awaitable, andThen } from "../engine/protocol/thenable.js";
import { operator, perPass } from "../engine/stages/stage.js";
import { map } from "./map.js";

export type Reducer<T, A> = (accumulator: A, item: T, index: number) => Awaitable<A>;

/** As `reduce`, but gives the accumulator after each item. Without `initial`, the first item starts it. */
export function scan<T>(fn: Reducer<T, T>): Transformer<T, T>;
export function scan<T, A>(fn: Reducer<T, A>, initial: A): Transformer<T, A>;
export function scan<T, A>(fn: Reducer<T, A>, ...initial: [A?]): Transformer<T, A> {
  checkFunction("scan: the callback", fn);
  return operator(
    perPass(() => {
      let accumulator = initial[0] as A;
      const keep = (value: A) => {
        accumulator = value;
        return value;
      };
      return map((item: T, index) =>
        andThen(
          index === 0 && initial.length === 0 ? (item as unknown as A) : fn(accumulator, item, index),
          keep,
        ),
      ) as Transformer<T, A>;
    }),
  );
}
