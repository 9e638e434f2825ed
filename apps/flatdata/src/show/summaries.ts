// The results of frequency and stats, for the eye.

import { type Cells, toStrings } from "@procflow/csv-wasm/cells";
import type { Pass } from "@procflow/table/internal";
import { TableWriter } from "@procflow/transforms/table";
import type { Job } from "../job.js";
import { counted, visible } from "../report/visible.js";
import { type Layout, layOut, windowWidth } from "./layout.js";

const EIGHTHS = " ▏▎▍▌▋▊▉";
const SHORTEST_BAR = 12;
const LONGEST_BAR = 40;
const SIGNIFICANT_DIGITS = 6;
const MOST_ROWS = 20_000;

/** Rows whose last field is a count, the highest first, each with a bar. */
export async function showCounts(job: Job, pass: Pass): Promise<void> {
  const rows = await readFew(job, pass);
  if (!rows) return;
  const window = windowWidth();
  let layout = layOut(rows, true, Math.max(window - SHORTEST_BAR, 1));
  if (layout.hiddenColumns > 0) layout = layOut(rows, true, window);
  const room = layout.hiddenColumns > 0 ? 0 : Math.min(window - layout.width - 2, LONGEST_BAR);
  const countIn = (row: number) => Number(rows[row]?.at(-1));
  // The header takes two lines.
  const lines = layout.lines.map((line, at) =>
    at < 2 || room < 1 ? line : `${line}  ${bar((countIn(at - 1) / countIn(1)) * room)}`,
  );
  await print(job, [{ ...layout, lines }]);
}

/**
 * The rows of `stats`, rounded. If they are too wide for the window they become several tables: one for each
 * column where there are groups, and else one for the numbers and one for the texts.
 */
export async function showStats(job: Job, pass: Pass): Promise<void> {
  const [header, ...exact] = (await readFew(job, pass)) ?? [];
  if (!header) return;
  const [type, sum] = [header.lastIndexOf("type"), header.lastIndexOf("sum")];
  const name = type - 1;
  const rows = exact.map((row) => row.map((cell, column) => (column > sum ? rounded(cell) : cell)));
  const window = windowWidth();
  const whole = layOut([header, ...rows], true, window);
  if (whole.isWhole || rows.length === 0) return print(job, [whole]);

  const hasGroups = name > 0;
  const sections = new Map<string, string[][]>();
  for (const row of rows) {
    const title = hasGroups ? visible(row[name] as string) : `${row[type]} columns`;
    if (!sections.get(title)?.push(row)) sections.set(title, [row]);
  }
  const tables = [...sections].map(([title, own]) => {
    const end = own[0]?.[type] === "number" ? undefined : sum;
    const narrow = (row: string[]) =>
      row.slice(0, end).filter((_, at) => at !== type && !(hasGroups && at === name));
    const layout = layOut([hasGroups ? header : header.with(name, title), ...own].map(narrow), true, window);
    return hasGroups ? { ...layout, lines: [`${title}:`, ...layout.lines] } : layout;
  });
  await print(job, tables);
}

/** The header, and then the rows. If they are too many to lay out quickly, it writes them as CSV and gives nothing. */
async function readFew(job: Job, pass: Pass): Promise<string[][] | undefined> {
  const header = pass.shape.columns.map(({ label }) => label);
  const batches: Cells[] = [];
  let count = 0;
  for await (const part of pass.parts()) {
    for (const { cells, rowCount } of part) {
      batches.push({ cells: cells.slice(), rowCount });
      count += rowCount;
    }
  }
  if (count <= MOST_ROWS) return [header, ...batches.flatMap(({ cells }) => toStrings(cells))];
  const writer = new TableWriter("csv", { crlf: false, tags: true }, header);
  for (const { cells, rowCount } of batches) {
    writer.writeCells(cells, rowCount);
    await job.sink.send(writer.flush());
  }
  writer.close();
  return undefined;
}

async function print(job: Job, tables: Layout[]): Promise<void> {
  await job.print(tables.flatMap(({ lines }, index) => (index === 0 ? lines : ["", ...lines])));
  const hidden = Math.max(...tables.map(({ hiddenColumns }) => hiddenColumns));
  if (hidden > 0)
    job.tell(
      `The window is too narrow for ${counted(hidden, "more column")}. Pipe this into flatdata view --vertical.`,
    );
}

function bar(length: number): string {
  const eighths = Math.max(Math.round(length * 8), 1);
  return ("█".repeat(eighths >> 3) + EIGHTHS.charAt(eighths & 7)).trimEnd();
}

/** All the digits before the point stay. */
function rounded(text: string): string {
  const value = Number(text);
  if (text === "") return text;
  const isLong = Math.abs(value) >= 10 ** SIGNIFICANT_DIGITS && Math.abs(value) < Number.MAX_SAFE_INTEGER;
  return String(isLong ? Math.round(value) : Number(value.toPrecision(SIGNIFICANT_DIGITS)));
}
