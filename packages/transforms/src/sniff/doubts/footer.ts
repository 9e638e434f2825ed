import { blocksOf, ROWS_COMPARED } from "../header/outline.js";
import { filledCells, hasValue, isLabelled, isOneText, usedCells } from "../sample/cells.js";
import { columnKinds } from "../sample/columns.js";
import { isValueKind, kindsOf } from "../sample/kinds.js";
import type { Row } from "../sample/table.js";
import type { Doubt } from "./doubt.js";
import { lineOf, type Sample, shown } from "./sample.js";

const LONGEST_FOOTER = 12;
/** Rules, remarks and counts of rows, as statistics offices and databases write them. */
const NOTE =
  /^\s*(?:[_=-]{4,}|```|[©*#]|\(\d+ \w+(?: \w+)?\)|(?:source|quelle|fuente|notes?|footnotes?|copyright|generated|end of)\b)/i;

const TOTAL = /^\s*(?:(?:grand )?totals?|sum|summe|gesamt\w*):?\s*$/i;

/** A doubt about notes, balances or totals below a table, whose end lies within the sample. */
export function doubtFooter(sample: Sample): Doubt | undefined {
  const { table, parsedAs, given } = sample;
  const [header] = table.rows;
  if (!sample.isWhole || !parsedAs.hasHeader || given.skipFooter !== undefined || !header) return undefined;
  const width = usedCells(header);
  const blocks = blocksOf(table);
  const rows = blocks.flat();
  const isShort = (row: Row) =>
    kindsOf(row)[0] === "text" &&
    !/^\s*(?:-|n\/?a)\s*$/i.test(row.cells[0] as string) &&
    (isOneText(row) ? filledCells(row).length < width : isBalance(row) && width > 3);
  const isTotal = (row: Row) => TOTAL.test(row.cells[0] as string);
  const end = rows.findLastIndex((row) => !isShort(row) && !isTotal(row)) + 1;
  if (width < 2 || end < 2 || rows.length - end > LONGEST_FOOTER) return undefined;

  const isTyped = isValueKind(columnKinds(rows.slice(1, end).slice(-ROWS_COMPARED))[0]);
  const isApart = (row: Row) => blocks.some((block) => block[0] === row);
  // Where rows above have gaps too, a short row is no sign.
  const isSparse = rows.slice(1, end).some((row) => filledCells(row).length < 2);
  const first = rows.slice(end).find((row) => {
    const text = row.cells[0] as string;
    // Among names, `Total` may be one more.
    if (isTotal(row)) return isTyped;
    if (!isTyped && isSparse) return NOTE.test(text) && /^[\W_]|:/.test(text);
    if (isApart(row) && isBalance(row)) return true;
    if (isTyped && (isApart(row) || /\s/.test(text.trim()))) return true;
    return isApart(row)
      ? NOTE.test(text) || /\s\S+\s|:/.test(text)
      : NOTE.test(text) && /^[\W_]|:/.test(text);
  });
  if (!first) return undefined;
  // Empty rows above the notes go with them.
  const kept = table.rows.indexOf(rows[rows.indexOf(first) - 1] as Row) + 1;
  const line = lineOf(sample, first);
  return {
    code: "footer",
    line,
    problem: `Line ${line}, ${shown(sample, first)}, looks like a footer of the table, but is read as a row.`,
    fix: { skipFooter: table.rows.length - kept },
    effect: "ends the table above it",
  };
}

function isBalance(row: Row): boolean {
  return isLabelled(row) && hasValue(row) && filledCells(row).length === 2;
}
