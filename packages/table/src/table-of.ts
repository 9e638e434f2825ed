import { aListOf, checkOptions } from "@procflow/csv-wasm/options";
import { type AnyIterable, toSource } from "@procflow/iter/engine";
import { type CommonOptions, commonRules, settingsOf } from "./settings.js";
import { feedOfItems, planOfFeed } from "./sources/objects.js";
import { Table } from "./table.js";

/** Options of `tableOf`. */
export interface TableOfOptions extends Omit<CommonOptions, "jobs"> {
  /** Every key, in order. By default the keys of the first 1,000 objects, which a step then waits for. */
  columns?: readonly string[] | undefined;
}

/** Makes a table of any iterable of objects. A step fails with a `WriteError` at a key that is not a column. */
export function tableOf<Row extends object>(
  items: AnyIterable<Row>,
  options: TableOfOptions = {},
): Table<Row> {
  const { jobs: _, ...rules } = commonRules;
  checkOptions("tableOf", options, {
    ...rules,
    columns: aListOf("strings", (name) => typeof name === "string"),
  });
  const source = toSource(items);
  const { columns } = options;
  const plan = planOfFeed(feedOfItems(source, columns), settingsOf(options));
  return new Table({ ...plan, isOfObjects: columns === undefined }, source);
}
