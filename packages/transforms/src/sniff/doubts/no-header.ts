import { blocksOf, ROWS_COMPARED } from "../header/outline.js";
import { namesColumns } from "../header/remarks.js";
import { filledCells, isLabelled, isOneText, isPhrase, usedCells } from "../sample/cells.js";
import { fitOf } from "../sample/columns.js";
import { isValueKind, kindsOf } from "../sample/kinds.js";
import { WHITESPACE } from "../sample/scanner.js";
import type { Row } from "../sample/table.js";
import { isStandIn } from "../sample/words.js";
import type { Doubt, Fix } from "./doubt.js";
import { distinctNames, lineOf, type Sample, shown, skipTo } from "./sample.js";

/** A first row that is like those below it. */
export function doubtDataAsHeader(sample: Sample): Doubt | undefined {
  const [first, ...rest] = sample.table.rows as [Row, ...Row[]];
  if (sample.given.header !== undefined || !isData(first, rest.slice(0, ROWS_COMPARED * 2))) return undefined;
  const line = lineOf(sample, first);
  const { skipLines } = sample.parsedAs;
  const problem = `Line ${line}, ${shown(sample, first)}, looks like data, but is read as the header.`;
  // Between spaces the mark of `# x y` is a cell of its own, so that line cannot be read as the header.
  const [mark = "", ...names] = sample.lastSkipped.split(/\s+/);
  if (
    sample.table.separator === WHITESPACE &&
    /^[#%]+$/.test(mark) &&
    namesColumns(names, first.cells.length)
  ) {
    const fix = { columns: distinctNames(names), skipLines };
    return { code: "no-header", line, problem, fix, effect: "takes the names from the remark above it" };
  }
  return {
    code: "no-header",
    line,
    problem,
    fix: { header: false, ...(skipLines > 0 && sample.given.skipLines === undefined && { skipLines }) },
    effect: "reads it as a row",
  };
}

/** Whether a row has numbers or dates in the columns that hold them below, and no name above any. */
function isData(row: Row, below: readonly Row[]): boolean {
  if (below.length === 0)
    return kindsOf(row).every(isValueKind) && row.cells.some((cell) => /\d[.,]\d/.test(cell));
  const { names, headings, values } = fitOf(row, below);
  if (values === 0 || values < headings) return false;
  // An empty corner stands above the names of rows.
  const isCorner =
    row.cells[0] === "" && below.every(({ cells }) => !/^$|^-?\d*\.\d/.test(cells[0] as string));
  if (isCorner && !row.cells.some((cell, column) => cell !== "" && below[0]?.cells[column] === cell))
    return false;
  const recurs = (name: string) => below.some(({ cells }) => cells.includes(name));
  return names.every((name) => isStandIn(name) || recurs(name));
}

/** A title or labels, and below them data without a header. */
export function doubtTitleAboveData(sample: Sample): Doubt | undefined {
  const { table, parsedAs, given } = sample;
  if (given.skipLines !== undefined || given.header === true || table.width === 1) return undefined;
  const blocks = blocksOf(table);
  const rows = blocks.flat();
  // Spaces split a line of text into cells.
  const isText = (row: Row) =>
    isOneText(row) || (table.separator === WHITESPACE && usedCells(row) !== table.width);
  const isNote = (row: Row) => !isValueKind(kindsOf(row)[0]) && (isText(row) || filledCells(row).length <= 2);
  const isDataAt = (at: number) => isData(rows[at] as Row, rows.slice(at + 1, at + 1 + ROWS_COMPARED));
  for (let at = 1; at < rows.length - 1 && isNote(rows[at - 1] as Row); at++) {
    const [row, above] = [rows[at] as Row, rows.slice(0, at)];
    const isApart = blocks.some((block) => block[0] === row);
    const width = usedCells(row);
    const isTitle =
      above.every(isText) &&
      width > 1 &&
      (isApart || width > 2 || above.some(isPhrase) || !parsedAs.hasHeader);
    const isLabels =
      above.filter(isLabelled).length > 1 && (isValueKind(kindsOf(row)[0]) || (isApart && width > 2));
    if (!(isTitle || isLabels) || !isDataAt(at)) continue;
    // `# x,y` is how NumPy writes a header.
    if (parsedAs.hasHeader && at === 1 && !isApart && usedCells(above[0] as Row) === width) return undefined;
    const line = lineOf(sample, row);
    const skipLines = skipTo(sample, row);
    const problem = `The data seems to start on line ${line}, below a title and with no header.`;
    const fix: Fix = parsedAs.hasHeader ? { header: false, skipLines } : { skipLines };
    return {
      code: parsedAs.hasHeader ? "no-header" : "title",
      line,
      problem,
      fix,
      effect: "reads it from there",
    };
  }
  return undefined;
}

/** A padded title above text, where no row stands out as the header. */
export function doubtTitleAsHeader(sample: Sample): Doubt | undefined {
  const { table, given } = sample;
  if (given.skipLines !== undefined || given.header !== undefined) return undefined;
  const [first, ...rest] = table.rows as [Row, ...Row[]];
  const isTitle = filledCells(first).length === 1 && isPhrase(first);
  if (!isTitle || first.cells.length < 3 || !rest.some((row) => filledCells(row).length > 2))
    return undefined;
  const line = lineOf(sample, first);
  return {
    code: "no-header",
    line,
    problem: `Line ${line}, ${shown(sample, first)}, looks like a title, but is read as the header.`,
    fix: { header: false },
    effect: "reads the rows without names",
  };
}
