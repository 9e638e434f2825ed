import type { Column, Shape } from "@procflow/table/internal";
import { nearestName } from "@procflow/transforms/table";
import { UsageError } from "../report/errors.js";
import { counted } from "../report/visible.js";
import { splitList } from "./flag-values.js";

const NAMES_LISTED = 50;

/** The header lacks a column. */
export class MissingColumnError extends UsageError {}

/** The names of a table, as typed and as keys. A table whose columns are only numbered has no header. */
export interface Names {
  header: string[] | undefined;
  keys: string[];
}

export function namesOf({ columns, hasHeader }: Shape): Names {
  return {
    header: hasHeader ? columns.map(({ label }) => label) : undefined,
    keys: columns.map(({ key }) => key),
  };
}

/** A list of names, numbers and ranges, as a step takes its columns. */
export function columnsIn(list: string): (shape: Shape) => Column[] {
  return (shape) => findColumns(list, shape);
}

/** The columns that a list of names, numbers and ranges stands for. Throws a `UsageError`. */
export function findColumns(list: string, shape: Shape): Column[] {
  return findIndexes(list, namesOf(shape)).map((index) => shape.columns[index] as Column);
}

function findIndexes(list: string, table: Names): number[] {
  // A whole name is taken as such, even with a comma or quote in it.
  const items = table.header?.includes(list) ? [list] : splitList(list);
  if (!items)
    throw new UsageError('List the columns with commas between them, such as id,3,5-7,"Total, net".');
  return items.flatMap((item) => {
    const single = findColumn(item, table);
    if (single !== undefined) return [single];
    const range = findRange(item, table);
    if (!range) throw missingColumn(item, table);
    return range;
  });
}

/** A name wins over a number, so that `2031` finds that year. */
export function findColumn(text: string, { header = [], keys }: Names): number | undefined {
  const wanted = text.trim().normalize();
  const exact = header.indexOf(text);
  const named = exact >= 0 ? exact : header.findIndex((name) => name.trim().normalize() === wanted);
  // A key tells apart the columns of one name, as `total_2`.
  const found = named >= 0 ? named : keys.indexOf(text.trim());
  if (found >= 0) return found;
  return /^\s*\d+\s*$/.test(text) && Number(text) >= 1 && Number(text) <= keys.length
    ? Number(text) - 1
    : undefined;
}

export function missingColumn(name: string, { header = [], keys }: Names): MissingColumnError {
  const nearest = nearestName(name, header);
  const suggestion = nearest === undefined ? "" : ` Did you mean ${JSON.stringify(nearest)}?`;
  const listed = header.slice(0, NAMES_LISTED).map((each) => each.slice(0, 40));
  const known = header.length > 0 ? `: ${listed.join(", ")}${header.length > NAMES_LISTED ? ", …" : ""}` : "";
  return new MissingColumnError(
    `There is no column ${JSON.stringify(name)}.${suggestion} The input has ${counted(keys.length, "column")}, numbered from 1${known}.`,
  );
}

/** Names may hold dashes too, so each dash is tried as the one that makes the range. */
function findRange(item: string, table: Names): number[] | undefined {
  for (const { index } of item.matchAll(/-/g)) {
    const [left, right] = [item.slice(0, index), item.slice(index + 1)];
    const first = left === "" ? 0 : findColumn(left, table);
    const last = right === "" ? table.keys.length - 1 : findColumn(right, table);
    if (first === undefined || last === undefined) continue;
    const step = last < first ? -1 : 1;
    return Array.from({ length: Math.abs(last - first) + 1 }, (_, at) => first + at * step);
  }
  return undefined;
}
