import { showText } from "@procflow/csv-wasm/values";
import { describe } from "@procflow/iter/engine";
import { type Fields, type RowFunction, setKey } from "./callback.js";
import { readsOf } from "./reads.js";
import { cannotWait } from "./results.js";

/** The callbacks of one call of `derive`, as one. */
export interface Derivation {
  /** The columns that it makes. */
  readonly names: readonly string[];
  /** The only columns that it can read. Undefined if it may read any. */
  readonly reads: readonly string[] | undefined;
  /** Gives the value if there is one name, and otherwise an array with a value for each. */
  callFor(columns: { has(key: string): boolean }): RowFunction;
}

/**
 * Each callback sees the row as it came in, and the columns that callbacks before it have added. Throws a TypeError
 * unless `callbacks` gives columns functions that are not async.
 */
export function derivationOf(callbacks: unknown): Derivation {
  const entries = checkCallbacks(callbacks).map(([name, call]) => ({ name, call, ...readsOf(call) }));
  const isProven = entries.every(({ names }) => names);
  return {
    names: entries.map(({ name }) => name),
    reads: isProven ? entries.flatMap(({ names }) => names ?? []) : undefined,
    callFor(columns) {
      if (entries.length === 1) return entries[0]?.call as RowFunction;
      const isRead = (key: string, from: number) =>
        entries.slice(from).some(({ names }) => names?.includes(key) ?? true);
      const calls = entries.map((entry, at) => ({
        ...entry,
        isShown: !columns.has(entry.name) && isRead(entry.name, at + 1),
      }));
      const showsAny = calls.some(({ isShown }) => isShown);
      return (given, index) => {
        const row = showsAny ? copyOf(given) : given;
        return calls.map(({ name, call, mayChange, isShown }) => {
          const value = call(mayChange ? copyOf(row) : row, index);
          if (isShown) setKey(row, name, value);
          return value;
        });
      };
    },
  };
}

/** The rows of `tableOf` may be of a class. */
function copyOf(row: Fields): Fields {
  return Object.setPrototypeOf({ ...row }, Object.getPrototypeOf(row));
}

function checkCallbacks(callbacks: unknown): [string, RowFunction][] {
  const isObject = typeof callbacks === "object" && callbacks !== null && !Array.isArray(callbacks);
  const entries = isObject ? Object.entries(callbacks) : [];
  if (entries.length === 0)
    throw new TypeError(
      `derive: expected an object that gives each new column a function, as in { net: (row) => row.total / 1.2 }, but got ${describe(callbacks)}.`,
    );
  for (const [name, call] of entries) {
    if (typeof call !== "function")
      throw new TypeError(
        `derive: the value for ${showText(name)} must be a function, but got ${describe(call)}.`,
      );
    if (call[Symbol.toStringTag] === "AsyncFunction") throw cannotWait(name);
  }
  return entries;
}
