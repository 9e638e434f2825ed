/** A short rendering of a bad argument, for an error message. */
export function describe(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.length > 60 ? `${value.slice(0, 60)}…` : value);
  if (typeof value === "function") return "a function";
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value !== "object" || value === null) return String(value);
  if (value instanceof URL) return `the URL ${value.origin === "null" ? value.href : value.origin}`;
  if (Array.isArray(value)) return "an array";
  const kind = value.constructor?.name;
  return kind && kind !== "Object" ? `an instance of ${kind}` : "an object";
}
