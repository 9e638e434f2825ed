import stringWidth from "string-width";
import { visible } from "../report/visible.js";

const GAP = "  ";
/** A cell is cut at the first of these widths, and to fit a window down to the second. */
const WIDEST = 200;
const NARROWEST = 10;
/** A name or a number up to this width is never cut: a column is left out first. */
const WIDEST_WHOLE = 40;
const NUMBER = /^[-+]?[\d.,]*\d(e[-+]?\d+)?%?$/i;

interface Column {
  cells: string[];
  isNumeric: boolean;
  /** The width that it would like, and the least that it takes. */
  natural: number;
  least: number;
}

export interface Layout {
  lines: string[];
  width: number;
  hiddenColumns: number;
  /** Whether every cell is there in full. */
  isWhole: boolean;
}

/** Rows as aligned lines no wider than `room`, with numbers on the right. Columns that find no room are left out. */
export function layOut(rows: readonly string[][], hasHeader: boolean, room: number): Layout {
  const count = rows.reduce((most, row) => Math.max(most, row.length), 0);
  const columns: Column[] = [];
  for (let used = -GAP.length; columns.length < count; ) {
    const column = readColumn(rows, columns.length, hasHeader);
    used += column.least + GAP.length;
    if (used > room && columns.length > 0) break;
    columns.push(column);
  }
  const widths = fit(columns, room);
  const padded = columns.map(({ cells, isNumeric }, index) =>
    cells.map((cell) => pad(cell, widths[index] as number, isNumeric)),
  );
  const lines = rows.map((_, row) =>
    padded
      .map((cells) => cells[row])
      .join(GAP)
      .trimEnd(),
  );
  if (hasHeader && rows.length > 0) lines.splice(1, 0, widths.map((width) => "─".repeat(width)).join(GAP));
  const isWhole =
    columns.length === count && columns.every(({ natural }, index) => natural === widths[index]);
  return { lines, width: total(widths), hiddenColumns: count - columns.length, isWhole };
}

/** Each row as a block, with a line for each field: its name, and its value, which the terminal wraps. */
export function layOutVertically(names: readonly string[], rows: readonly string[][]): string[] {
  const labels = names.map(shown);
  const width = Math.min(
    labels.reduce((most, label) => Math.max(most, measure(label)), 1),
    WIDEST,
  );
  return rows.flatMap((row, index) => [
    `── row ${index + 1} ──`,
    ...Array.from({ length: Math.max(row.length, names.length) }, (_, column) =>
      (pad(labels[column] ?? "", width, false) + GAP + visible(row[column] ?? "")).trimEnd(),
    ),
  ]);
}

/** The width of the terminal that the output goes to. */
export function windowWidth(): number {
  return process.stdout.columns || 80;
}

function readColumn(rows: readonly string[][], index: number, hasHeader: boolean): Column {
  const cells = rows.map((row) => shown(row[index] ?? ""));
  const natural = cells.reduce((most, cell) => Math.max(most, measure(cell)), 1);
  const values = cells.slice(hasHeader ? 1 : 0).filter((cell) => cell !== "");
  const isNumeric =
    values.length > 0 && values.every((cell) => cell.length < WIDEST_WHOLE && NUMBER.test(cell));
  const whole = isNumeric ? natural : hasHeader ? measure(cells[0] ?? "") : 0;
  return {
    cells,
    isNumeric,
    natural,
    least: Math.max(Math.min(natural, NARROWEST), Math.min(whole, WIDEST_WHOLE)),
  };
}

/** The widest columns give way first. */
function fit(columns: readonly Column[], room: number): number[] {
  for (let cap = WIDEST; ; cap--) {
    const widths = columns.map(({ natural, least }) =>
      Math.min(Math.max(Math.min(natural, cap), least), room),
    );
    if (total(widths) <= room || cap === 1) return widths;
  }
}

function total(widths: readonly number[]): number {
  return widths.reduce((sum, width) => sum + width + GAP.length, -GAP.length);
}

/** Measuring is slow, and a field may be megabytes long. */
function shown(text: string): string {
  return visible(text.slice(0, WIDEST * 16));
}

function measure(text: string): number {
  return /^[ -~]*$/.test(text) ? text.length : stringWidth(text);
}

function pad(cell: string, width: number, toRight: boolean): string {
  const text = cut(cell, width);
  const padding = " ".repeat(width - measure(text));
  return toRight ? padding + text : text + padding;
}

function cut(text: string, width: number): string {
  if (measure(text) <= width) return text;
  let kept = "";
  for (const { segment } of new Intl.Segmenter().segment(text)) {
    if (measure(kept + segment) >= width) break;
    kept += segment;
  }
  return `${kept}…`;
}
