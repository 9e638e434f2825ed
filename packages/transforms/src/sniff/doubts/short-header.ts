import { ROWS_COMPARED } from "../header/outline.js";
import { usedCells } from "../sample/cells.js";
import { columnKinds } from "../sample/columns.js";
import { isValue } from "../sample/kinds.js";
import { hasQuotedCell, type Row } from "../sample/table.js";
import type { Doubt } from "./doubt.js";
import { distinctNames, lineOf, type Sample, skipTo } from "./sample.js";

/** R writes no name above the names of its rows. */
export function doubtShortHeader(sample: Sample): Doubt | undefined {
  const { rows } = sample.table;
  if (!isShortHeader(rows)) return undefined;
  const [header, second] = rows as [Row, Row];
  const isEvery = rows.slice(1).every(({ cells }) => cells.length > header.cells.length);
  const names = header.cells.map((name) => name.trim());
  const isFirstUnnamed = !namesLeftColumns(names, rows.slice(1, ROWS_COMPARED));
  const columns = distinctNames(isFirstUnnamed ? ["", ...names] : [...names, ""]);
  return {
    code: "short-header",
    line: lineOf(sample, second),
    problem: `${isEvery ? "Every" : "Nearly every"} row is one wider than the header, so the names may stand above the wrong columns.`,
    fix: { columns, skipLines: skipTo(sample, second) },
    effect: `takes the ${isFirstUnnamed ? "first" : "last"} column as the one without a name`,
  };
}

/** Whether the rows are one wider than the header, but for a few that are short. */
export function isShortHeader([header, ...body]: readonly Row[]): boolean {
  const [first] = body;
  if (!header || !first) return false;
  const width = header.cells.length + 1;
  // One row alone may just hold a separator in its text.
  if (body.length === 1 && !hasQuotedCell(header) && !first.cells.slice(1).every(isValue)) return false;
  const wider = body.filter((row) => row.cells.length === width);
  const isUsed = wider.some((row) => usedCells(row) === width);
  return isUsed && wider.length * 4 > body.length * 3 && body.every((row) => row.cells.length <= width);
}

/** Names of rows are all there and all differ. Where the first column is not so, or has its name, the last is the odd one. */
function namesLeftColumns([name = ""]: readonly string[], body: readonly Row[]): boolean {
  const firsts = new Set(body.map(({ cells }) => cells[0]));
  if (firsts.size < body.length || firsts.has("")) return true;
  const [first, second] = columnKinds(body);
  if (/^id$/i.test(name)) return first === "number" && second !== "number";
  return first === "date" && /date|time/i.test(name);
}
