import { type Table, writeTable } from "@procflow/table";
import { Parser } from "@procflow/transforms";
import type { Outline, Preview } from "../messages.js";

// Laying out more than this would hold up the page.
const PREVIEW_ROWS = 50;
const PREVIEW_COLUMNS = 100;
const PREVIEW_CHARACTERS = 200;

/**
 * The first rows. They go through a writer, so they show the values that a download will have.
 * A fault only ends them early, because the full reading reports it.
 */
export async function previewOf(table: Table<unknown>, { columns }: Outline): Promise<Preview> {
  const written = await write(table.take(PREVIEW_ROWS))
    .catch(async () => write(table.take(await countSoundRows(table))))
    .catch(() => []);
  const [header = columns.map(({ name }) => name), ...rows] = written;
  const columnCount = Math.max(header.length, ...rows.map(({ length }) => length));
  return { header: cut(header), rows: rows.map(cut), columnCount };
}

/** Lazyrow is the format that holds any text. */
async function write(table: Table<unknown>): Promise<string[][]> {
  const parser = new Parser("lazyrow");
  const rows: string[][] = [];
  const stream = new WritableStream<Uint8Array>({
    write(bytes) {
      for (const batch of parser.push(bytes)) rows.push(...batch.toRows());
    },
  });
  await writeTable(table as Table<object>, stream, { format: "lazyrow" });
  for (const batch of parser.end()) rows.push(...batch.toRows());
  return rows;
}

async function countSoundRows(table: Table<unknown>): Promise<number> {
  let count = 0;
  await table
    .take(PREVIEW_ROWS)
    .forEach(() => void count++)
    .catch(() => {});
  return count;
}

function cut(row: readonly string[]): string[] {
  return row.slice(0, PREVIEW_COLUMNS).map(shorten);
}

function shorten(text: string): string {
  if (text.length <= PREVIEW_CHARACTERS) return text;
  return `${text.slice(0, PREVIEW_CHARACTERS).replace(/[\ud800-\udbff]$/, "")}…`;
}
