import type { KeyType, KeyTypes } from "@procflow/csv-wasm/internal";
import type { Notation } from "@procflow/csv-wasm/values";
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

/** Columns of one table, and how that table writes its values. */
interface Side {
  readonly slots: readonly (Slot | undefined)[];
  readonly notation: Notation;
}

/** The same for each column of one table, and its partner in another. */
export function keyTypesOf(...sides: readonly [Side, Side]): KeyTypes {
  return sides[0].slots.map((_, index) => {
    const type = keyTypeOf(...sides.map(({ slots }) => slots[index]));
    const hasComma = sides.some(({ slots, notation }) => hasDecimalComma(slots[index], notation));
    return type === "number" && hasComma ? undefined : type;
  });
}

/** In such text, 1.500 is not the plain number that it looks like. */
function hasDecimalComma(slot: Slot | undefined, notation: Notation): boolean {
  return slot?.isText === true && (slot.home?.table.notation ?? notation).decimal === ",";
}

/** For a key within one table. A column whose type comes from one reader has one spelling for each value already. */
export function mixedTypesOf(key: Layout): KeyTypes {
  return key.map((slot) => slot.mayHold);
}
