import { filledCells, hasValue, isLabelled, isOneText, usedCells } from "../sample/cells.js";
import { isValueKind, kindsOf } from "../sample/kinds.js";
import type { Row, Table } from "../sample/table.js";
import { isLabel, isPlaceholder, isStandIn } from "../sample/words.js";
import { judgeHeader, MOST_HEADER_ROWS, type Verdict } from "./header-rows.js";

/** Rows with no blank line and no empty row between them. */
export type Block = readonly Row[];

/** A place at which a table may start. */
export interface HeaderCandidate {
  /** The rows of its header. */
  readonly rows: readonly Row[];
  /** The rows from there to the next head. */
  readonly body: readonly Row[];
  /** The rows above it that are not empty. */
  readonly above: readonly Row[];
  readonly width: number;
  /** Whether a blank line or an empty row lies just above it. */
  readonly apart: boolean;
  /** Whether it names columns of numbers or dates, or has the usual names. */
  readonly evident: boolean;
}

/** How many rows below a would-be header are compared with it. */
export const ROWS_COMPARED = 12;

/** The table's rows that are not empty, in blocks. Where every other line is blank, those lines part nothing. */
export function blocksOf({ rows }: Table): Block[] {
  const gapAbove = (index: number) => {
    const [previous, row] = [rows[index - 1] as Row, rows[index] as Row];
    return row.line - previous.line - previous.breaks - 1;
  };
  const spacing = rows.length > 2 && rows.every((_, index) => index === 0 || gapAbove(index) > 0) ? 1 : 0;
  const blocks: Row[][] = [[]];
  rows.forEach((row, index) => {
    const isEmpty = usedCells(row) === 0;
    if (isEmpty || (index > 0 && gapAbove(index) > spacing)) blocks.push([]);
    if (!isEmpty) blocks.at(-1)?.push(row);
  });
  return blocks.filter((block) => block.length > 0);
}

/** Each place at which a header could stand, from the top down. */
export function findHeads(table: Table): HeaderCandidate[] {
  const blocks = blocksOf(table);
  const rows = blocks.flat();
  const starts = new Set(blocks.map((block) => block[0]));
  const found: { at: number; size: number; evident: boolean }[] = [];
  for (let at = 0; at < rows.length; at++) {
    const row = rows[at] as Row;
    const apart = starts.has(row);
    if (!apart && !breaksPattern(rows[at - 1] as Row, row, at)) continue;
    if (!couldBeNames(row)) continue;
    const next = rows.slice(at + 1, at + MOST_HEADER_ROWS + ROWS_COMPARED);
    // A blank line may lie below a header, but a later one may end its table.
    const end = next.findIndex(
      (other, index) => index > 0 && starts.has(other) && hasValue(next[index - 1] as Row),
    );
    const head = judgeHeader(row, end < 0 ? next : next.slice(0, end), starts.has(next[0]));
    if (!head) continue;
    const above = rows.slice(0, at);
    const isTooWide =
      next.length > 0 && usedCells(row) < 5 && next.every(({ cells }) => cells.length < usedCells(row));
    if (at > 0 && isTooWide) continue;
    if (!outgrows(row, above) && !(head.evident && standsOut(row, above, apart, head))) continue;
    found.push({ at, ...head });
    at += head.size - 1;
  }
  return found.map(({ at, size, evident }, index) => {
    const own = rows.slice(at, at + size);
    return {
      rows: own,
      body: rows.slice(at + size, found[index + 1]?.at),
      above: rows.slice(0, at),
      width: Math.max(...own.map(usedCells)),
      apart: at > 0 && starts.has(own[0]),
      evident,
    };
  });
}

/** The head of the file's chief table: a short one above a wider or much longer one is a summary. */
export function mainHead(heads: readonly HeaderCandidate[]): HeaderCandidate | undefined {
  let main = heads[0];
  for (const head of heads) {
    const { width, body } = main as HeaderCandidate;
    const isWider = head.width > width && body.length <= Math.max(ROWS_COMPARED, head.body.length);
    if (isWider || head.body.length > body.length || looksLikeLabels(main as HeaderCandidate)) main = head;
  }
  return main;
}

function looksLikeLabels({ rows, body }: HeaderCandidate): boolean {
  const all = [...rows, ...body];
  return all.every((row) => filledCells(row).length <= 3) && all.filter(isLabelled).length > 1;
}

/** A quick test, which spares most rows of a table the full one: a header differs from the row above it. */
function breaksPattern(previous: Row, row: Row, index: number): boolean {
  if (index < MOST_HEADER_ROWS || usedCells(previous) !== usedCells(row) || isLabel(previous.cells[0]))
    return true;
  return !hasValue(row) && (hasValue(previous) || row.cells.length === 2 || isOneText(previous));
}

function couldBeNames(row: Row): boolean {
  const names = filledCells(row);
  if (names.length < 2 || /^#+\s/.test(row.cells[0] ?? "") || /:\s*$/.test(row.cells[0] ?? "")) return false;
  return !names.every(isPlaceholder) || names.includes("x");
}

/** Whether a row has more filled cells than any above it. */
function outgrows(row: Row, above: readonly Row[]): boolean {
  const filled = filledCells(row).length;
  const isDistinct = new Set(filledCells(row)).size * 4 >= filled * 3;
  return above.every((other) => isDistinct && (isOneText(other) || filledCells(other).length < filled));
}

/** Whether names below rows as wide as themselves are more than a row of words in the table above. */
function standsOut(row: Row, above: readonly Row[], apart: boolean, { strong, isNew }: Verdict): boolean {
  const names = filledCells(row);
  const previous = above.at(-1) as Row;
  if (above.every(isOneText)) return true;
  if (!isNew || names.length * 4 < usedCells(row) * 3 || names.some(isStandIn)) return false;
  if (
    hasValue(row) &&
    !(apart && strong && row.cells[0] !== "" && kindsOf(row).filter(isValueKind).length > 2)
  )
    return false;
  // Two tables may share some names, but a name is not a value of the rows above it.
  const isValueAbove = (name: string, column: number) =>
    name !== "" && above.slice(1).some(({ cells }) => cells[column] === name);
  if (!strong && row.cells.some(isValueAbove)) return false;
  if (strong || (apart && above.filter(isLabelled).length > 1)) return true;
  // A blank line below a header.
  if (above.length === 1 && !hasValue(previous) && usedCells(previous) === usedCells(row)) return false;
  if (names.length < row.cells.length - 1) return false;
  return apart
    ? above.length < ROWS_COMPARED || names.length !== usedCells(previous)
    : names.length > previous.cells.length;
}
