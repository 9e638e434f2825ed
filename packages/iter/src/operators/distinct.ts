import { checkFunction } from "../engine/arguments/checks.js";
import type { Transformer } from "../engine/protocol/protocol.js";
import { andThen } from "../engine/protocol/thenable.js";
import { perPass, selector } from "../engine/stages/stage.js";
import { EqualKeys } from "./equal-keys.js";
import { filter } from "./filter.js";

/** Drops an item if it, or its `key`, came before. Compares as a Set does, and keeps every key in memory. */
export function distinct<T>(key: (item: T, index: number) => unknown = (item) => item): Transformer<T, T> {
  checkFunction("distinct: the key", key);
  return selector(
    perPass(() => {
      const seen = new Set<unknown>();
      const equalKeys = new EqualKeys("distinct");
      const isNew = (value: unknown) => {
        if (seen.size === seen.add(value).size) return false;
        equalKeys.note(value);
        return true;
      };
      return filter((item: T, index) => andThen(key(item, index), isNew));
    }),
  );
}
