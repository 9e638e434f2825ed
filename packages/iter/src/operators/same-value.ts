/**
 * Whether two items hold the same data, though they may be different objects. An object that shows nothing
 * of its state is the same only as itself.
 */
export function sameValue(a: unknown, b: unknown): boolean {
  const compared = new Map<object, unknown>();
  const pending = [[a, b]];
  for (let pair = pending.pop(); pair; pair = pending.pop()) {
    const [left, right] = pair;
    if (Object.is(left, right)) continue;
    if (typeof left !== "object" || typeof right !== "object" || !left || !right) return false;
    if (compared.get(left) === right) continue;
    compared.set(left, right);
    if (Object.getPrototypeOf(left) !== Object.getPrototypeOf(right)) return false;
    const [ours, theirs] = [partsOf(left), partsOf(right)];
    if (!ours || !theirs || ours.length !== theirs.length) return false;
    for (let at = 0; at < ours.length; at++)
      if (ours[at] !== theirs[at]) pending.push([ours[at], theirs[at]]);
  }
  return true;
}

function partsOf(value: object): ArrayLike<unknown> | undefined {
  if (Array.isArray(value)) return value;
  if (ArrayBuffer.isView(value)) return new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
  if (value instanceof Map || value instanceof Set) return [...value];
  const entries = Object.entries(value);
  const prototype = Object.getPrototypeOf(value);
  if (prototype === null || Object.getPrototypeOf(prototype) === null) return entries;
  if (value instanceof Error) return [value.message, entries];
  // Dates, URLs and lazy rows tell their state in this way.
  if ("toJSON" in value && typeof value.toJSON === "function") return [value.toJSON()];
  return entries.length > 0 ? entries : undefined;
}
