import { isRemark } from "../header/remarks.js";
import { findHeader } from "../header/title.js";
import { filledCells, hasValue, namesValues, usedCells } from "../sample/cells.js";
import { isValueKind, kindsOf } from "../sample/kinds.js";
import { WHITESPACE } from "../sample/scanner.js";
import { isRectangle, type Row, type Table } from "../sample/table.js";
import { isColumnName } from "../sample/words.js";

type Read = (separator: string) => Table;

/** Runs of marks such as `||`, `::` and `~|~`, and single marks that text seldom holds. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: Hive and others separate fields with control characters.
const MARKS = /[|~^:;#@$*!<>¬¦§]{2,8}|[~^¬¦§‖｜│┃¤†‡，；、\x01-\x03\x14\x1c\x1d\x1f]/g;
const MOST_BYTES = 8;
const LINE_SAMPLE = 4096;

/** A table with a long or rare separator, where one explains the text better than the `usual` table does. */
export function withRareSeparator(usual: Table, taken: readonly unknown[], read: Read): Table | undefined {
  const { rows } = usual;
  const isSound = isRectangle(rows.slice(findHeader(usual)));
  if (isSound && usual.separator !== "|" && usual.separator !== ";" && usual.separator !== ":")
    return undefined;
  const lines = [rows[0], rows.at(-1)].map(
    (row) => row?.cells.join(usual.separator).slice(0, LINE_SAMPLE) ?? "",
  );
  for (const mark of new Set(lines.map(commonestMark))) {
    if (mark === undefined || taken.some((each) => typeof each === "string" && mark.includes(each))) continue;
    // `a||b` is a sound table too, but only if the bar never stands alone is it half of a separator.
    const isLonger = usual.width > 1 && mark.includes(usual.separator);
    if ((isSound && !isLonger) || /^;+$/.test(mark)) continue;
    const table = read(mark);
    const body = table.rows.slice(findHeader(table));
    const [header] = body;
    if (!header || body.length < 2 || !isRectangle(body) || filledCells(header).length < 2) continue;
    if (header.strayQuotes > 0 || (isLonger && header.bare.some((cell) => cell.includes(usual.separator))))
      continue;
    if (isProse(mark, body)) continue;
    return table;
  }
  return undefined;
}

/** A table of columns parted by spaces, and how sure that is. One column of phrases looks much the same. */
export function withWhitespace(
  text: string,
  read: Read,
): { table: Table; start: number; sure: boolean } | undefined {
  const table = read(WHITESPACE);
  const { rows } = table;
  const width = rows.at(-1)?.cells.length ?? 0;
  const start = evenFrom(rows);
  const isShort = rows[start]?.cells.length !== width;
  const body = rows.slice(start);
  if (width < 2 || body.length < 2 || (start > 0 && body.length < 3 && !rows.slice(0, start).every(isRemark)))
    return undefined;

  const [header, ...below] = body as [Row, ...Row[]];
  const lines = text.split(/\r\n?|\n/);
  const padded = body.filter((row) => /\S(?: {2,}|\t)\s*\S/.test(lines[row.line] ?? "")).length;
  const isAligned = padded > 1 && padded * 2 >= body.length;
  const numeric = header.cells.filter((_, column) =>
    below.every((row) => isNumber(row, column + Number(isShort))),
  ).length;
  const hasFractions = below.some((row) =>
    row.cells.some((cell, column) => isNumber(row, column) && /[.,]/.test(cell)),
  );
  const isMeasured = numeric > 1 && hasFractions;
  if (start > 0 && !isMeasured && !(isAligned && numeric > 0)) return undefined;
  // Values with spaces in them make rows wider than their header too.
  if (isShort && numeric < header.cells.length && !lines[header.line]?.startsWith(" ")) return undefined;
  if (isAligned || isMeasured) return { table, start, sure: body.every((row) => row.strayQuotes === 0) };
  const isVaried = header.cells.every(
    (_, column) => below.length < 2 || below.some((row) => row.cells[column] !== below[0]?.cells[column]),
  );
  return numeric > 0 && (isVaried || width > 2) && !isOneName(header)
    ? { table, start, sure: false }
    : undefined;
}

/** The index of the header, or of the first row of values. Spaces split a title into cells, like any row. */
export function belowSpacedTitle({ rows }: Table): number {
  const start = evenFrom(rows);
  const [above, body] = [rows.slice(0, start), rows.slice(start)];
  if (body.length < 2) return 0;
  if (above.every(isRemark)) return start;
  const [first, ...below] = body as [Row, ...Row[]];
  // Rows of values above are uneven data, and no title.
  const isTitle = above.every((row) => !isValueKind(kindsOf(row)[0]));
  return isTitle && !hasValue(first) && namesValues(first, below) ? start : 0;
}

/** Where the last run of rows of one width starts. */
function evenFrom(rows: readonly Row[]): number {
  const width = rows.at(-1)?.cells.length ?? 0;
  const start = rows.findLastIndex((row) => row.cells.length !== width || isRemark(row)) + 1;
  const [above, first, second] = [rows[start - 1], rows[start], rows[start + 1]];
  // A title may happen to have as many words as there are columns.
  if (
    first &&
    second &&
    second.line > first.line + 1 &&
    !hasValue(second) &&
    rows[start + 2]?.line === second.line + 1
  )
    return start + 1;
  // R leaves out the name above the names of rows.
  const isShort = start === 1 && above?.cells.length === width - 1 && width > 2 && !isRemark(above);
  return isShort && first && hasValue(first) && first.line === above.line + 1 ? 0 : start;
}

function commonestMark(line: string): string | undefined {
  const counts = new Map<string, number>();
  for (const mark of line.match(MARKS) ?? []) counts.set(mark, (counts.get(mark) ?? 0) + 1);
  // Around an empty field two separators run together, so of equals the shorter is the one.
  const [best] = [...counts].sort(([a, many], [b, more]) => more - many || a.length - b.length)[0] ?? [];
  if (best === undefined) return undefined;
  const unit = /^([¬¦§]|..+?)\1+$/.exec(best)?.[1] ?? best;
  return new TextEncoder().encode(unit).length <= MOST_BYTES ? unit : undefined;
}

/** Chinese and Japanese sentences have their own commas, and code has `::`. Values in the columns tell tables from those. */
function isProse(mark: string, body: readonly Row[]): boolean {
  if (!/^(?:[，；、~^]|::|\*+|!+|[<>]{2})$/.test(mark)) return false;
  const hasValues = body.slice(1).every((row) => kindsOf(row).some(isValueKind));
  const [header] = body as [Row];
  if (/^[~^]$/.test(mark) && usedCells(header) === 2 && kindsOf(header).some(isValueKind)) return true;
  return (
    !hasValues &&
    !header.cells.some(isColumnName) &&
    !(mark.length === 1 && mark < "\x80" && usedCells(header) > 2)
  );
}

function isNumber(row: Row, column: number): boolean {
  const kind = kindsOf(row)[column];
  return kind === "number" || kind === "year";
}

/** Whether words are the name of one column, as `Phone number` and `date of birth` are, or one value. */
function isOneName(header: Row): boolean {
  const { cells } = header;
  if (kindsOf(header).some(isValueKind))
    return !kindsOf(header).every((kind) => kind === "number") || cells.some((cell) => /^[0+(]./.test(cell));
  if (/^\p{Lu}\p{Ll}/u.test(cells[0] as string) && cells.slice(1).some((cell) => /^[\p{Ll}(]/u.test(cell)))
    return true;
  if (cells.some((cell) => /^(?:of|in|the|per|and|de|der)$/i.test(cell))) return true;
  return (
    !/^id$/i.test(cells[0] as string) &&
    cells.length === 2 &&
    /^(?:name|number|code|address|date|id|no\.?|title|size|type|model|version)$/i.test(cells[1] as string)
  );
}
