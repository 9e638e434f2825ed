import type { KeyType, KeyTypes } from "@procflow/csv-wasm/internal";
import type { Layout, Slot } from "./shape.js";

const KEY_TYPES: Record<string, KeyType | undefined> = {
  number: "number",
  bigint: "number",
  amount: "number",
  date: "date",
  boolean: "boolean",
};

/** What the values of columns are compared as when they meet. One with a type decides, unless another was asked for as text. */
export function keyTypeOf(...slots: readonly (Slot | undefined)[]): KeyType | undefined {
  if (slots.some((slot) => slot?.type === "string" && slot.isText)) return undefined;
  const types = slots.flatMap((slot) => KEY_TYPES[slot?.type ?? ""] ?? slot?.mayHold ?? []);
  // Any column of a workbook may hold dates, so that says the least.
  return types.find((type) => type !== "date") ?? types[0];
}

/** The same for each column of a key, and its partner in another table. */
export function keyTypesOf(key: Layout, partners: Layout = []): KeyTypes {
  return key.map((slot, index) => keyTypeOf(slot, partners[index]));
}

/** For a key within one table. A column whose type comes from one reader has one spelling for each value already. */
export function mixedTypesOf(key: Layout): KeyTypes {
  return key.map((slot) => slot.mayHold);
}
