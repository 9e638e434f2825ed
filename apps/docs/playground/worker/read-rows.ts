import { openTable } from "@procflow/transforms/table";
import type { Preview } from "../messages.js";
import type { Input } from "./input.js";

// Laying out more than this would hold up the page.
const PREVIEW_ROWS = 50;
const PREVIEW_COLUMNS = 100;
const PREVIEW_CHARACTERS = 200;

/**
 * Checks and counts every row, a header too. `show` gets the first ones as soon as they are read, even if a
 * fault follows.
 */
export async function readRows(input: Input, show: (preview: Preview) => void): Promise<number> {
  const table = await openTable(input.source, input.options);
  const { header } = table;
  const preview: Preview = { header: header && cut(header), rows: [], columnCount: header?.length ?? 0 };
  let room = PREVIEW_ROWS - (header ? 1 : 0);
  let count = header ? table.headerRows : 0;
  try {
    await table.forEach((batch) => {
      count += batch.rowCount;
      if (room === 0) return;
      for (const [index, row] of batch.slice(0, Math.min(room, batch.rowCount)).toRows().entries()) {
        preview.rows.push({ number: batch.placeOf(index).row, fields: cut(row) });
        preview.columnCount = Math.max(preview.columnCount, row.length);
        room--;
      }
      if (room === 0) show(preview);
    });
  } finally {
    if (room > 0) show(preview);
  }
  return count;
}

function cut(row: readonly string[]): string[] {
  return row.slice(0, PREVIEW_COLUMNS).map(shorten);
}

function shorten(text: string): string {
  if (text.length <= PREVIEW_CHARACTERS) return text;
  return `${text.slice(0, PREVIEW_CHARACTERS).replace(/[\ud800-\udbff]$/, "")}…`;
}
