import { visible } from "../report/visible.js";

const GAP = "  ";
/** A cell is cut at the first of these widths, and to fit a window down to the second. */
const WIDEST = 200;
const NARROWEST = 10;
const NUMBER = /^[-+]?[\d.,]*\d(e[-+]?\d+)?%?$/i;

type Measure = (text: string) => number;

/** Rows as aligned lines no wider than `room`, with numbers on the right. Columns that find no room are left out. */
export async function layOut(
  rows: readonly string[][],
  hasHeader: boolean,
  room: number,
): Promise<{ lines: string[]; hiddenColumns: number }> {
  const { default: measure } = await import("string-width");
  const count = rows.reduce((most, row) => Math.max(most, row.length), 0);
  const columns = Array.from({ length: count }, (_, index) =>
    // Measuring is slow, and a field may be megabytes long.
    rows.map((row) => visible((row[index] ?? "").slice(0, WIDEST * 16))),
  );
  const natural = columns.map((cells) => cells.reduce((most, cell) => Math.max(most, measure(cell)), 1));
  const widths = fit(natural, room);

  const padded = widths.map((width, index) => {
    const cells = columns[index] as string[];
    const values = cells.slice(hasHeader ? 1 : 0).filter((cell) => cell !== "");
    const isNumeric = values.length > 0 && values.every((cell) => cell.length < 40 && NUMBER.test(cell));
    return cells.map((cell) => {
      const text = cut(cell, width, measure);
      const padding = " ".repeat(width - measure(text));
      return isNumeric ? padding + text : text + padding;
    });
  });
  const lines = rows.map((_, row) =>
    padded
      .map((cells) => cells[row])
      .join(GAP)
      .trimEnd(),
  );
  if (hasHeader && rows.length > 0) lines.splice(1, 0, widths.map((width) => "─".repeat(width)).join(GAP));
  return { lines, hiddenColumns: count - widths.length };
}

/** The widths of as many columns as fit, of which the widest give way first. */
function fit(natural: readonly number[], room: number): number[] {
  const total = (widths: readonly number[]) =>
    widths.reduce((sum, width) => sum + width + GAP.length, -GAP.length);
  let used = -GAP.length;
  const shown = natural.filter((width, index) => {
    used += Math.min(width, NARROWEST) + GAP.length;
    return index === 0 || used <= room;
  });
  for (let cap = WIDEST; ; cap--) {
    const widths = shown.map((width) => Math.min(width, cap));
    if (total(widths) <= room || cap === 1) return widths;
  }
}

function cut(text: string, width: number, measure: Measure): string {
  if (measure(text) <= width) return text;
  let kept = "";
  for (const { segment } of new Intl.Segmenter().segment(text)) {
    if (measure(kept + segment) >= width) break;
    kept += segment;
  }
  return `${kept}…`;
}
