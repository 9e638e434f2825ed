import { filledCells, hasValue, isPhrase } from "../sample/cells.js";
import { isValue } from "../sample/kinds.js";
import type { Row } from "../sample/table.js";
import { isStandIn, isUnit } from "../sample/words.js";
import type { Doubt } from "./doubt.js";
import { doubtDataAsHeader } from "./no-header.js";
import { distinctNames, lineOf, type Sample, shown, skipTo } from "./sample.js";

/** Files that were joined whole bring their headers along. No option can tell those from rows. */
export function doubtHeaderAgain(sample: Sample): Doubt | undefined {
  const [header, second, ...rest] = sample.table.rows as [Row, ...Row[]];
  const isCopy = ({ cells }: Row) =>
    cells.length === header.cells.length &&
    cells.every((cell, column) => plain(cell) === plain(header.cells[column]));
  const copy = second && !isCopy(second) && rest.find(isCopy);
  // Data repeats too: a row of a file without a header, or a word in a list.
  if (!copy || (hasValue(header) && (isValue(header.cells[0]) || doubtDataAsHeader(sample))))
    return undefined;
  const isAboveValues =
    header.cells.length === 1 && [second, ...rest].every((row) => hasValue(row) || isCopy(row));
  if (filledCells(header).length < 2 && !isAboveValues) return undefined;
  const line = lineOf(sample, copy);
  const problem = `Line ${line} repeats the header, as where files were joined, but is read as a row.`;
  return {
    code: "repeated-header",
    line,
    problem,
    fix: {},
    effect: "Read the files one by one, or drop such rows",
  };
}

/** Joined files whose columns differ. To skip to the later header, as below a title, would lose the first file. */
export function doubtOtherHeader(sample: Sample): Doubt | undefined {
  const [header, ...body] = sample.table.rows as [Row, ...Row[]];
  if (hasValue(header)) return undefined;
  const names = new Set(filledCells(header).map(plain));
  const other = body.find((row, index) => {
    const above = body[index - 1];
    // A summary that has some names of the table below it is set apart from it.
    if (!above || !hasValue(above) || row.line > above.line + 1 || hasValue(row)) return false;
    const cells = new Set(filledCells(row).map(plain));
    const shared = [...cells].filter((name) => names.has(name)).length;
    return shared > 1 && shared * 2 > Math.max(names.size, cells.size);
  });
  if (!other) return undefined;
  const line = lineOf(sample, other);
  return {
    code: "repeated-header",
    line,
    problem: `Line ${line}, ${shown(sample, other)}, looks like the header of a joined file with other columns, but is read as a row.`,
    fix: {},
    effect: "Read the files one by one",
  };
}

/** The header several times over, at the top. */
export function doubtDoubledHeader(sample: Sample): Doubt | undefined {
  const { rows } = sample.table;
  const text = rows[0]?.cells.join();
  const copies = rows.findIndex((row) => row.cells.join() !== text);
  const last = rows[copies - 1];
  if (!last || copies < 2 || last.cells.length < 2 || hasValue(last) || !hasValue(rows[copies] as Row))
    return undefined;
  const line = lineOf(sample, rows[1] as Row);
  const problem = `Line ${line} repeats the header, but is read as data.`;
  return {
    code: "title",
    line,
    problem,
    fix: { skipLines: skipTo(sample, last) },
    effect: "keeps one header",
  };
}

/** Databases underline the header with dashes. */
export function doubtUnderline(sample: Sample): Doubt | undefined {
  const [header, rule] = sample.table.rows as [Row, Row?];
  const isRule = (cell: string) => /^\s*(?::?[-=]{2}[-=+]*:?)?\s*$/.test(cell);
  if (!rule?.cells.every(isRule) || !/[-=]{3}/.test(rule.cells.join()) || header.cells.length < 2)
    return undefined;
  const line = lineOf(sample, rule);
  return {
    code: "header-rows",
    line,
    problem: `Line ${line} underlines the header, but is read as data.`,
    fix: { columns: distinctNames(header.cells), skipLines: skipTo(sample, rule) + 1 },
    effect: "passes over it",
  };
}

/** In one column of values, a second line of text is a unit, or the name below a title. */
export function doubtSecondName(sample: Sample): Doubt | undefined {
  const [first, second, ...rest] = sample.table.rows as [Row, ...Row[]];
  const name = second?.cells[0] ?? "";
  if (!second || rest.length < 2 || hasValue(second) || isStandIn(name) || !rest.every(hasValue))
    return undefined;
  const line = lineOf(sample, second);
  const problem = `Line ${line}, ${shown(sample, second)}, looks like a name or a unit, but is read as data.`;
  if (isUnit(name))
    return { code: "header-rows", line, problem, fix: { headerRows: 2 }, effect: "joins it to the header" };
  const fix = { skipLines: skipTo(sample, second) };
  return isPhrase(first) && second.line > first.line + 1
    ? { code: "title", line, problem, fix, effect: "starts the table there" }
    : undefined;
}

/** A name without its case, and without what is left of a joined file's byte-order mark. */
function plain(cell = ""): string {
  return cell.replace(/^\ufeff"?|"$/g, "").toLowerCase();
}
