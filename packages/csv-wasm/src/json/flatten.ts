import { MAX_FLAT_DEPTH } from "../../assembly/json/contract.js";
import { type Explanation, TOO_DEEP_TO_FLATTEN, twoValues } from "./faults.js";

type Members = Record<string, unknown>;

/**
 * Lifts the members of nested objects to the top, under names such as `user.name`. Other values are given as
 * they are. It gives a fault where two members would get one name, or the nesting is too deep.
 */
export function flattenValue(value: unknown): { flat: unknown } | { fault: Explanation } {
  if (!isObject(value)) return { flat: value };
  const flat: Members = {};
  const open = [{ members: value, keys: Object.keys(value), next: 0, prefix: "" }];
  for (let top = open.at(-1); top; top = open.at(-1)) {
    const key = top.keys[top.next++];
    if (key === undefined) {
      open.pop();
      continue;
    }
    const name = top.prefix + key;
    const member = top.members[key];
    const keys = isObject(member) ? Object.keys(member) : undefined;
    if (keys?.length && open.length === MAX_FLAT_DEPTH) return { fault: TOO_DEEP_TO_FLATTEN };
    if (keys?.length) open.push({ members: member as Members, keys, next: 0, prefix: `${name}.` });
    else if (Object.hasOwn(flat, name)) return { fault: twoValues(name) };
    else if (name !== "__proto__") flat[name] = member;
    else
      Object.defineProperty(flat, name, {
        value: member,
        enumerable: true,
        writable: true,
        configurable: true,
      });
  }
  return { flat };
}

function isObject(value: unknown): value is Members {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}
