import { ParseError } from "@procflow/csv-wasm";
import { showText } from "@procflow/csv-wasm/values";

const LISTED_NAMES = 50;
/** Longer texts are not mistyped names, and comparing them would be slow. */
const LONGEST_NAME = 200;

/** The error for a name in `select` or `types` that a header, at `line`, does not have. */
export function missingColumn(name: string, header: readonly string[], line = 1): ParseError {
  const problem = `There is no column ${showText(name, LONGEST_NAME)} in the header`;
  return new ParseError({ code: "unknown-key", problem, advice: listColumns(name, header), row: 1, line });
}

/** Says that a column is missing, suggests the nearest name, and lists the header. */
export function describeMissingColumn(name: string, header: readonly string[]): string {
  return `There is no column ${showText(name, LONGEST_NAME)}. ${listColumns(name, header)}`;
}

/** Suggests the name nearest to a missing one, and lists the header. */
export function listColumns(name: string, header: readonly string[]): string {
  if (header.length === 0) return "There are no columns.";
  const nearest = nearestName(name, header);
  const listed = header.slice(0, LISTED_NAMES).map((column) => showText(column, LONGEST_NAME));
  const more = header.length > LISTED_NAMES ? ` and ${header.length - LISTED_NAMES} more` : "";
  const suggestion = nearest === undefined ? "" : `Did you mean ${showText(nearest, LONGEST_NAME)}? `;
  return `${suggestion}The columns are ${listed.join(", ")}${more}.`;
}

/** The name that a mistyped one most likely means, if any is near. Case and punctuation do not count. */
export function nearestName(name: string, names: readonly string[]): string | undefined {
  const wanted = simplify(name);
  if (wanted.length > LONGEST_NAME) return undefined;
  const limit = Math.floor((wanted.length + 1) / 3);
  let nearest: string | undefined;
  let least = Infinity;
  for (const candidate of names) {
    const other = simplify(candidate);
    let distance = Math.abs(other.length - wanted.length) <= limit ? editDistance(wanted, other) : Infinity;
    // A part of a name, such as "total" for "Cost Total $", ranks after any slip of the fingers.
    if (distance > limit)
      distance = wanted.length > 2 && other.includes(wanted) ? limit + other.length : Infinity;
    if (distance < least) [nearest, least] = [candidate, distance];
  }
  return nearest;
}

function simplify(name: string): string {
  return (
    name
      .normalize("NFKD")
      .toLowerCase()
      .replace(/[^\p{L}\p{N}]/gu, "") || name
  );
}

/** The characters to add, drop, replace or swap with their neighbour, to make one text of the other. */
function editDistance(from: string, to: string): number {
  let beforeLast: number[] = [];
  let last = Array.from({ length: to.length + 1 }, (_, length) => length);
  for (let i = 0; i < from.length; i++) {
    const row = [i + 1];
    for (let j = 0; j < to.length; j++) {
      const swapped =
        from[i] === to[j - 1] && from[i - 1] === to[j] ? (beforeLast[j - 1] as number) : Infinity;
      const replaced = (last[j] as number) - Number(from[i] === to[j]);
      row.push(1 + Math.min(row[j] as number, last[j + 1] as number, replaced, swapped));
    }
    [beforeLast, last] = [last, row];
  }
  return last[to.length] as number;
}
