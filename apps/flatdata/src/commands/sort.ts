import { type BoundSortKey, type Column, type Shape, sortBy } from "@procflow/table/internal";
import { findColumn, findColumns, namesOf } from "../syntax/columns.js";
import { BadValueError, MEMORY_FLAG, splitList } from "../syntax/flag-values.js";
import { verb } from "../verb.js";

const ORDER = /^(.*?)(?::(text|number|amount|date|natural))?(?::(asc|desc))?$/s;

export const sortCommand = verb<{ numeric?: boolean; reverse?: boolean; rows?: number; memory?: number }>({
  name: "sort",
  summary: "Sort the rows, as text, numbers or dates",
  operand: [
    "<columns>",
    "names or numbers, each with an optional :text, :number, :date or :natural, and :desc",
  ],
  own: {
    numeric: ["--numeric", "compare as numbers, not by code point"],
    reverse: ["-r, --reverse", "put the greatest first"],
    rows: ["-n, --rows <n>", "keep only the first n rows", rowLimit],
    memory: MEMORY_FLAG,
  },
  examples: ["city,total:number:desc orders.csv", "total --numeric --reverse -n 10 orders.csv"],
  rows: "reads",
  steps({ flags: { numeric, reverse, rows, memory } }, list) {
    const as = numeric ? ("number" as const) : undefined;
    const keys = (shape: Shape) => parseKeys(list, shape, { as, descending: reverse });
    return [sortBy(keys, { limit: rows, memory })];
  },
});

/** Reads a list such as `city,total:number:desc`. A column whose name ends in such a word is taken by its name. */
function parseKeys(list: string, shape: Shape, usual: Omit<BoundSortKey, "column">): BoundSortKey[] {
  const names = namesOf(shape);
  const find = (item: string) => {
    const index = findColumn(item, names);
    return index === undefined ? undefined : [shape.columns[index] as Column];
  };
  const items = names.header?.includes(list) ? undefined : splitList(list);
  if (!items) return findColumns(list, shape).map((column) => ({ column, ...usual }));
  return items.flatMap((item) => {
    const [, name = item, word, direction] = find(item) ? [] : (ORDER.exec(item) ?? []);
    const as = word === "amount" ? "number" : ((word as BoundSortKey["as"]) ?? usual.as);
    const descending = direction ? direction === "desc" : usual.descending;
    const columns = find(name) ?? findColumns(`"${name.replaceAll('"', '""')}"`, shape);
    return columns.map((column) => ({ column, as, descending }));
  });
}

/** The `sort` of a shell has another -n. */
function rowLimit(text: string): number {
  if (/^\d{1,15}$/.test(text)) return Number(text);
  throw new BadValueError("Give a number of rows. To sort as numbers, use --numeric.");
}
