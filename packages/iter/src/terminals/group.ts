import { checkFunction } from "../engine/arguments/checks.js";
import type { Terminal } from "../engine/protocol/protocol.js";
import { isThenable } from "../engine/protocol/thenable.js";
import { EqualKeys } from "../operators/equal-keys.js";
import { forEach } from "./for-each.js";

type Key<T, K> = (item: T, index: number) => K;

/** Gathers the items by `key`. The keys are in order of first sight, and compare as in any Map. */
export function groupBy<T, K>(key: Key<T, K>): Terminal<T, Map<Awaited<K>, T[]>> {
  checkFunction("groupBy: the key", key);
  return gather("groupBy", key, (groups: Map<Awaited<K>, T[]>, name, item) => {
    const group = groups.get(name);
    if (group) group.push(item);
    else groups.set(name, [item]);
  });
}

/** As `groupBy`, but counts the items and keeps none. */
export function countBy<T, K>(key: Key<T, K>): Terminal<T, Map<Awaited<K>, number>> {
  checkFunction("countBy: the key", key);
  return gather("countBy", key, (counts: Map<Awaited<K>, number>, name) =>
    counts.set(name, (counts.get(name) ?? 0) + 1),
  );
}

function gather<T, K, V>(
  owner: string,
  key: Key<T, K>,
  add: (map: Map<Awaited<K>, V>, name: Awaited<K>, item: T) => void,
): Terminal<T, Map<Awaited<K>, V>> {
  return (source) => {
    const map = new Map<Awaited<K>, V>();
    const equalKeys = new EqualKeys(owner);
    const addNow = (name: Awaited<K>, item: T) => {
      if (typeof name === "object" && !map.has(name)) equalKeys.note(name);
      add(map, name, item);
    };
    const addLater = async (name: K, item: T) => addNow(await name, item);
    return forEach((item: T, index) => {
      const name = key(item, index);
      return isThenable(name) ? addLater(name, item) : addNow(name as Awaited<K>, item);
    })(source).then(() => map);
  };
}
