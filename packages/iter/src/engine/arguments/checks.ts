import { describe } from "./describe.js";

/** The longest wait that `setTimeout` can hold; beyond it, timers fire at once. */
const MAX_DELAY = 2 ** 31 - 1;

/** The error for a bad argument: a RangeError for a number, else a TypeError. */
export function badArgument(what: string, expected: string, value: unknown): Error {
  const message = `${what} must be ${expected}, but got ${describe(value)}.`;
  return typeof value === "number" && expected.includes("number")
    ? new RangeError(message)
    : new TypeError(message);
}

export function checkFunction(what: string, value: unknown): void {
  if (typeof value !== "function") throw badArgument(what, "a function", value);
}

/** Accepts whole numbers from `least` up, and Infinity. */
export function checkCount(what: string, value: number, least = 0): void {
  if ((Number.isInteger(value) || value === Infinity) && value >= least) return;
  throw badArgument(what, `a whole number of ${least} or more`, value);
}

export function checkDelay(what: string, value: number): void {
  if (typeof value === "number" && value >= 0 && value <= MAX_DELAY) return;
  throw badArgument(what, `a number of milliseconds from 0 to ${MAX_DELAY}`, value);
}

export function checkFlag(what: string, value: unknown): void {
  if (value !== undefined && typeof value !== "boolean") throw badArgument(what, "true or false", value);
}

/** Refuses unknown keys, so that a misspelt option is not silently ignored. */
export function checkOptions(owner: string, options: object, known: readonly string[]): void {
  if (typeof options !== "object" || options === null)
    throw badArgument(`${owner}: the options`, `an object such as { ${known.join(", ")} }`, options);
  for (const key of Object.keys(options))
    if (!known.includes(key))
      throw new TypeError(`${owner}: unknown option ${describe(key)}. The options are ${known.join(", ")}.`);
}

export function isSignal(value: unknown): value is AbortSignal {
  const signal = value as AbortSignal | undefined;
  return typeof signal?.aborted === "boolean" && typeof signal.addEventListener === "function";
}

export function isPath(value: unknown): value is string | URL {
  return (typeof value === "string" && value !== "") || (value instanceof URL && value.protocol === "file:");
}
