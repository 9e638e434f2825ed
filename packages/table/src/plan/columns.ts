import { describe } from "@procflow/iter/engine";
import { describeMissingColumn } from "@procflow/transforms/table";
import { TableError } from "../errors.js";
import type { Column, Shape, Slot } from "./shape.js";

/** Some columns of a table: their names, or a function that finds them, as flatdata's ranges need. */
export type ColumnChoice = readonly string[] | ((shape: Shape) => readonly Column[]);

/** The columns of a shape by their keys, as a step may make a choice for each of very many columns. */
const indexes = new WeakMap<Shape, Map<string, Column>>();

/** The columns that a choice stands for. Throws a `TableError` for a name that the table lacks. */
export function chooseColumns(choice: ColumnChoice, shape: Shape): readonly Column[] {
  if (typeof choice === "function") return choice(shape);
  const byKey = indexes.get(shape) ?? new Map(shape.columns.map((column) => [column.key, column]));
  indexes.set(shape, byKey);
  return choice.map((name) => {
    const column = byKey.get(name) ?? shape.columns.find(({ key }) => key.normalize() === name.normalize());
    if (column) return column;
    throw new TableError("unknown-column", describeMissingColumn(name, [...byKey.keys()]));
  });
}

/** One name or a list of names, as a list. Throws a TypeError for anything else, and for an empty list. */
export function checkNames(what: string, names: unknown): readonly string[] {
  const list = typeof names === "string" ? [names] : names;
  if (Array.isArray(list) && list.length > 0 && list.every((name) => typeof name === "string")) return list;
  const wrong = Array.isArray(list) ? list.find((name) => typeof name !== "string") : list;
  const advice = Array.isArray(wrong) ? " Spread the array, as in (...names)." : "";
  throw new TypeError(`${what} must be one or more column names, but got ${describe(wrong)}.${advice}`);
}

/** A column that a step makes. */
export function newColumn(name: string, slot: Slot = {}): Column {
  return { key: name, label: name, slot };
}

/** The columns with a new one for each name: in place of one of that name, or else last. `made` tells where they are. */
export function withColumns(
  before: readonly Column[],
  names: readonly string[],
): { columns: Column[]; made: { index: number; slot: Slot }[] } {
  const columns = [...before];
  const made = names.map((name) => {
    const exact = before.findIndex(({ key }) => key === name);
    const found =
      exact >= 0
        ? exact
        : before.findIndex(({ key }) => key.normalize() === name.normalize() && !names.includes(key));
    const index = found < 0 ? columns.length : found;
    const slot: Slot = {};
    columns[index] = { key: name, label: exact < 0 ? name : (before[exact] as Column).label, slot };
    return { index, slot };
  });
  return { columns, made };
}

/** The columns of `more`, each with the first suffix from `_2` up if its name is among those of `first`. */
export function apartFrom(first: readonly Column[], more: readonly Column[]): Column[] {
  const [keys, labels] = (["key", "label"] as const).map((name) =>
    renameTaken(
      first.map((column) => column[name]),
      more.map((column) => column[name]),
    ),
  ) as [string[], string[]];
  return more.map(({ slot }, index) => ({
    key: keys[index] as string,
    label: labels[index] as string,
    slot,
  }));
}

/** The same columns, where one that is listed again gets a key of its own. */
export function withDistinctKeys(columns: readonly Column[]): Column[] {
  const taken = new Set(columns.map(({ key }) => key));
  const seen = new Set<string>();
  return columns.map((column) => {
    if (!seen.has(column.key) && seen.add(column.key)) return column;
    return { ...column, key: freeName(column.key, taken) };
  });
}

function renameTaken(first: readonly string[], more: readonly string[]): string[] {
  const clashing = new Set(first.map((name) => name.trim()));
  const taken = new Set([...clashing, ...more.map((name) => name.trim())]);
  return more.map((name) =>
    name.trim() !== "" && clashing.has(name.trim()) ? freeName(name.trim(), taken) : name,
  );
}

/** Adds the name that it gives to `taken`. */
function freeName(stem: string, taken: Set<string>): string {
  let suffix = 2;
  while (taken.has(`${stem}_${suffix}`)) suffix++;
  taken.add(`${stem}_${suffix}`);
  return `${stem}_${suffix}`;
}
