import { type Aggregation, parseCall } from "@procflow/table/internal";
import { UsageError } from "../report/errors.js";
import { columnsIn } from "./columns.js";

/** Reads a list such as `n=count(),max(total)`. A result without a name gets one, here `max_total`. */
export function parseAggregations(list: string): Aggregation[] {
  return splitCalls(list).map((item) => {
    const [, quoted, plain, text = item] =
      /^\s*(?:"((?:[^"]|"")*)"\s*|([^=]*?))=(\s*\w+\s*\(.*)$/s.exec(item) ?? [];
    const call = parseCall(text);
    if (typeof call === "string") throw new UsageError(call);
    const { fn, column } = call;
    const given = quoted?.replaceAll('""', '"') ?? plain?.trim();
    const name = given || (column === undefined ? fn : `${fn}_${column.trim().replace(/^"(.*)"$/s, "$1")}`);
    return { name, fn, column: column === undefined ? undefined : columnsIn(column) };
  });
}

/** Cuts at each comma that is outside parentheses and quotes. */
function splitCalls(list: string): string[] {
  const items: string[] = [];
  let [start, depth] = [0, 0];
  for (const { 0: token, index } of list.matchAll(/"[^"]*"|[(),]/g)) {
    if (token === "(") depth++;
    else if (token === ")") depth--;
    else if (token === "," && depth <= 0) {
      items.push(list.slice(start, index));
      [start, depth] = [index + 1, 0];
    }
  }
  return [...items, list.slice(start)];
}
