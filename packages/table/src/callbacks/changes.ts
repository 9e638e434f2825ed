import { jsonWithBigInts } from "@procflow/csv-wasm/internal";

/** What to keep of a value, to tell later by `Object.is` whether a callback has changed it, also inside. */
export function snapshotOf(value: unknown): unknown {
  if (typeof value !== "object" || value === null) return value;
  try {
    return value instanceof Date ? `date ${value.getTime()}` : `json ${jsonWithBigInts(value)}`;
  } catch {
    // No cell gives such a value, so it counts as changed. The writer says what is wrong with it.
    return value;
  }
}
