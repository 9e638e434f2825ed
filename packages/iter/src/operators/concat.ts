import { type AnyIterable, type ItemOf, toSource } from "../engine/adapters/to-source.js";
import { watchPromises } from "../engine/adapters/watch-promises.js";
import {
  CLOSED_SINK,
  closeAll,
  depthBelow,
  type Flow,
  OPEN,
  type Transformer,
} from "../engine/protocol/protocol.js";
import { operator } from "../engine/stages/stage.js";
import { flatMap } from "./flat-map.js";

/** Passes on the source and then each of `others`. Those that are never reached are released too. */
export function concat<T, S extends AnyIterable<unknown>[]>(
  ...others: S
): Transformer<T, T | ItemOf<S[number]>>;
export function concat(...others: AnyIterable<unknown>[]): Transformer<unknown, unknown> {
  const rest = others.map(toSource);
  others.forEach(watchPromises);
  return operator((source, sink) => {
    const inputs = [source, ...rest];
    let started = 0;
    // By index, as an input that is a promise too would be awaited as an item.
    const inTurn = flatMap((index: number) => {
      started++;
      return inputs[index] as AsyncIterable<unknown>;
    });
    const flow = toSource(inTurn(toSource(inputs.map((_, index) => index))))[OPEN](sink);
    let unread: Flow[] | undefined;
    return {
      resume: () => flow.resume(),
      close() {
        unread ??= inputs
          .slice(started)
          .map((input) => input[OPEN]({ ...CLOSED_SINK, chainDepth: depthBelow(sink) }));
        return closeAll([flow, ...unread]);
      },
    };
  });
}
