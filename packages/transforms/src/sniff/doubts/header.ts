import { filledCells, isOneText, isPhrase, usedCells } from "../cells.js";
import { columnKinds, fitOf } from "../columns.js";
import type { Doubt, Fix } from "../doubt.js";
import { isValueKind, kindsOf } from "../kinds.js";
import { blocksOf, findHeads, type Head, hasValue, isLabelled, mainHead, ROWS_COMPARED } from "../outline.js";
import type { Row } from "../table.js";
import { isPlaceholder } from "../words.js";
import { lineOf, type Sample, shown, skipTo } from "./sample.js";

/** A doubt about which rows are title, header and data. One at most, so that its advice is the whole answer. */
export function doubtHeader(sample: Sample): Doubt | undefined {
  const { table, reading, given } = sample;
  const [first] = table.rows;
  if (!first) return undefined;
  if (!reading.hasHeader)
    return given.header === false || given.columns ? doubtTitleAboveData(sample) : undefined;
  const heads = table.width > 1 ? findHeads(table) : [];
  const main = mainHead(heads);
  const mayMove = given.skipLines === undefined && given.headerRows === undefined;
  const top = heads[0]?.rows[0] === first ? heads[0] : undefined;
  if (mayMove && main && main !== top && (main.evident || !isShortHeader(table.rows))) {
    const isAmongLabels =
      main.rows.length > 1 && isLabelled(main.rows[0] as Row) && main.above.some(isLabelled);
    return (isAmongLabels ? doubtTitleAboveData(sample) : undefined) ?? title(sample, main);
  }
  return (
    (mayMove ? doubtRepeatedHeader(sample) : undefined) ??
    (top && top.rows.length > 1 && given.headerRows === undefined ? headerRows(sample, top) : undefined) ??
    (mayMove && !top?.evident ? doubtTitleAboveData(sample) : undefined) ??
    (given.headerRows === undefined ? (doubtDataAsHeader(sample) ?? doubtShortHeader(sample)) : undefined) ??
    (mayMove && top ? secondTable(sample, heads) : undefined)
  );
}

function title(sample: Sample, head: Head): Doubt {
  const header = head.rows[0] as Row;
  const line = lineOf(sample, header);
  const size = countRows(sample, head);
  return {
    code: "title",
    line,
    problem: `Line ${line}, ${shown(sample, header)}, looks like the header, but line ${lineOf(sample, sample.table.rows[0] as Row)} is read as that.`,
    fix: { skipLines: skipTo(sample, header), ...(size > 1 && { headerRows: size }) },
    effect: "starts the table there",
  };
}

function secondTable(sample: Sample, heads: readonly Head[]): Doubt | undefined {
  const head = heads.find(({ apart, evident, body }) => apart && evident && body.length > 0);
  if (!head) return undefined;
  const doubt = title(sample, head);
  const problem = `Another table seems to start on line ${doubt.line}, ${shown(sample, head.rows[0] as Row)}, but is read as more rows.`;
  return { ...doubt, problem, effect: "reads from there" };
}

function headerRows(sample: Sample, head: Head): Doubt {
  const second = head.rows[1] as Row;
  const line = lineOf(sample, second);
  return {
    code: "header-rows",
    line,
    problem: `Line ${line}, ${shown(sample, second)}, looks like more of the header, but is read as data.`,
    fix: { headerRows: countRows(sample, head) },
    effect: "joins the rows into names",
  };
}

/** Readers count the empty rows inside a header too. */
function countRows({ table }: Sample, { rows }: Head): number {
  return table.rows.indexOf(rows.at(-1) as Row) - table.rows.indexOf(rows[0] as Row) + 1;
}

function doubtRepeatedHeader(sample: Sample): Doubt | undefined {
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

function doubtDataAsHeader(sample: Sample): Doubt | undefined {
  const [first, ...rest] = sample.table.rows as [Row, ...Row[]];
  if (sample.given.header !== undefined || !isData(first, rest.slice(0, ROWS_COMPARED * 2))) return undefined;
  const line = lineOf(sample, first);
  const { skipLines } = sample.reading;
  return {
    code: "no-header",
    line,
    problem: `Line ${line}, ${shown(sample, first)}, looks like data, but is read as the header.`,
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
  return names.every((name) => (isPlaceholder(name) && !/^(?:x|no\.?)$/i.test(name)) || recurs(name));
}

/** A title or labels, and below them data without a header. */
function doubtTitleAboveData(sample: Sample): Doubt | undefined {
  const { table, reading, given } = sample;
  if (given.skipLines !== undefined || given.header === true || table.width === 1) return undefined;
  const blocks = blocksOf(table);
  const rows = blocks.flat();
  const isNote = (row: Row) =>
    !isValueKind(kindsOf(row)[0]) && (isOneText(row) || filledCells(row).length <= 2);
  const isDataAt = (at: number) => isData(rows[at] as Row, rows.slice(at + 1, at + 1 + ROWS_COMPARED));
  for (let at = 1; at < rows.length - 1 && isNote(rows[at - 1] as Row); at++) {
    const [row, above] = [rows[at] as Row, rows.slice(0, at)];
    const isApart = blocks.some((block) => block[0] === row);
    const width = usedCells(row);
    const isTitle =
      above.every(isOneText) &&
      width > 1 &&
      (isApart || width > 2 || above.some(isPhrase) || !reading.hasHeader);
    const isLabels =
      above.filter(isLabelled).length > 1 && (isValueKind(kindsOf(row)[0]) || (isApart && width > 2));
    if (!(isTitle || isLabels) || !isDataAt(at)) continue;
    // `# x,y` is how NumPy writes a header.
    if (reading.hasHeader && at === 1 && !isApart && usedCells(above[0] as Row) === width) return undefined;
    const line = lineOf(sample, row);
    const skipLines = skipTo(sample, row);
    const problem = `The data seems to start on line ${line}, below a title and with no header.`;
    const fix: Fix = reading.hasHeader ? { header: false, skipLines } : { skipLines };
    return {
      code: reading.hasHeader ? "no-header" : "title",
      line,
      problem,
      fix,
      effect: "reads it from there",
    };
  }
  return undefined;
}

/** R writes no name above the names of its rows. */
function doubtShortHeader(sample: Sample): Doubt | undefined {
  const { rows } = sample.table;
  if (!isShortHeader(rows)) return undefined;
  const [header, second] = rows as [Row, Row];
  const names = header.cells.map((name) => name.trim());
  const isFirstUnnamed = !namesLeftColumns(names, rows.slice(1, ROWS_COMPARED));
  const spare = freeName(`column_${isFirstUnnamed ? 1 : names.length + 1}`, names);
  const columns = isFirstUnnamed ? [spare, ...names] : [...names, spare];
  return {
    code: "short-header",
    line: lineOf(sample, second),
    problem: "Every row is one wider than the header, so the names may stand above the wrong columns.",
    fix: {
      columns: columns.map((name, index) =>
        name && columns.indexOf(name) === index ? name : freeName(`column_${index + 1}`, columns),
      ),
      skipLines: skipTo(sample, second),
    },
    effect: `takes the ${isFirstUnnamed ? "first" : "last"} column as the one without a name`,
  };
}

function isShortHeader([header, ...body]: readonly Row[]): boolean {
  if (!header || body.length === 0) return false;
  const width = header.cells.length + 1;
  return body.every((row) => row.cells.length === width) && body.some((row) => usedCells(row) === width);
}

/** Names of rows are all there and all differ. Where the first column is not so, the last must be the odd one. */
function namesLeftColumns(names: readonly string[], body: readonly Row[]): boolean {
  const firsts = new Set(body.map(({ cells }) => cells[0]));
  if (
    firsts.size < body.length ||
    firsts.has("") ||
    body.some(({ cells }) => cells.at(-1) === "" && names.length > 1 && /^id$/i.test(names[0] as string))
  )
    return true;
  return columnKinds(body)[0] === "date" && /date|time/i.test(names[0] as string);
}

function freeName(name: string, taken: readonly string[]): string {
  return taken.includes(name) ? freeName(`${name}_`, taken) : name;
}
