import { platform } from "#platform";

/** The mistake shows early or not at all, so only this many keys are compared. */
const MOST_KEYS = 10_000;
/** A key with more content than this many characters is not compared. */
const MOST_LENGTH = 1000;
const MOST_DEPTH = 3;

/** Warns once when two keys are different objects with the same content, which a Map or Set keeps apart. */
export class EqualKeys {
  private readonly contents = new Set<string>();
  private left = MOST_KEYS;

  constructor(private readonly owner: string) {}

  /** Call with each key that has not come before. */
  note(key: unknown): void {
    if (typeof key !== "object" || key === null || this.left === 0) return;
    this.left--;
    const content = contentOf(key, MOST_DEPTH);
    // An empty object is a token, and is meant to be compared by identity.
    if (content === undefined || content === "{}") return;
    if (this.contents.size < this.contents.add(content).size) return;
    this.left = 0;
    const [kind, remedy] =
      key instanceof Date
        ? ["Dates", "date.getTime()"]
        : [Array.isArray(key) ? "arrays" : "objects", "JSON.stringify(key)"];
    platform.warn(
      `${this.owner}: two keys are ${kind} with the same value, but they count as different keys, because objects ` +
        `are compared by identity. Use a string or a number as the key, such as ${remedy}.`,
    );
  }
}

/** Text that is the same for equal values. Undefined for all but small Dates, arrays and plain objects. */
function contentOf(value: unknown, depth: number): string | undefined {
  if (typeof value === "string") return value.length > MOST_LENGTH ? undefined : JSON.stringify(value);
  if (typeof value === "function" || typeof value === "symbol") return undefined;
  if (typeof value !== "object" || value === null) return `${typeof value} ${value}`;
  if (value instanceof Date) return `date ${value.getTime()}`;
  const isArray = Array.isArray(value);
  const prototype = Object.getPrototypeOf(value);
  const isPlain = isArray
    ? value.length <= MOST_LENGTH
    : prototype === null || prototype === Object.prototype;
  if (!isPlain || depth === 0) return undefined;
  let content = "";
  for (const name of Object.keys(value)) {
    // A getter is the user's code, which a warning must not run.
    const property = Object.getOwnPropertyDescriptor(value, name);
    const part = property && "value" in property ? contentOf(property.value, depth - 1) : undefined;
    if (part === undefined || content.length > MOST_LENGTH) return undefined;
    content += `${JSON.stringify(name)}:${part},`;
  }
  return isArray ? `[${content}]` : `{${content}}`;
}
