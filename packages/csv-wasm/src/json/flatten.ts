type Members = Record<string, unknown>;

/**
 * Lifts the members of nested objects to the top, under names such as `user.name`. Other values are given as
 * they are. Where two members would get one name, that name is given in place of a result.
 */
export function flattenValue(value: unknown): { flat: unknown } | { twice: string } {
  if (!isObject(value)) return { flat: value };
  const flat: Members = {};
  // A stack of its own, as the nesting may be deeper than the engine's.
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
    if (keys?.length) open.push({ members: member as Members, keys, next: 0, prefix: `${name}.` });
    else if (Object.hasOwn(flat, name)) return { twice: name };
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
