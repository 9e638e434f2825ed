import type { Enumerable } from "@procflow/iter";
import {
  convert,
  fromCsvToLazyRows,
  fromLazyRowBinary,
  fromRecordToLazyRows,
  type LazyRow,
} from "@procflow/transforms";
import type { Preview } from "../messages.js";
import type { Input } from "./input.js";

// Laying out more than this would hold up the page.
const PREVIEW_ROWS = 50;
const PREVIEW_COLUMNS = 100;
const PREVIEW_CHARACTERS = 200;

/** Checks and counts every row. `show` gets the first ones as soon as they are read, even if a fault follows. */
export async function readRows(input: Input, show: (preview: Preview) => void): Promise<number> {
  const first: LazyRow[] = [];
  try {
    return await (await openRows(input))
      .tap((row, index) => {
        if (index < PREVIEW_ROWS && first.push(row) === PREVIEW_ROWS) show(toPreview(first));
      })
      .count();
  } finally {
    if (first.length < PREVIEW_ROWS) show(toPreview(first));
  }
}

async function openRows(input: Input): Promise<Enumerable<LazyRow>> {
  const options = await input.tableOptions();
  const bytes = await input.open();
  switch (input.settings.format) {
    case "csv":
      return bytes.transform(fromCsvToLazyRows(options));
    case "record":
      return bytes.transform(fromRecordToLazyRows());
    case "lazyrow":
      return bytes.transform(fromLazyRowBinary());
    case "json":
      // Unlike `fromJsonToRows`, converting keeps every digit and the order of the keys.
      return bytes.transform(convert("json", "lazyrow", options)).transform(fromLazyRowBinary());
  }
}

function toPreview(rows: LazyRow[]): Preview {
  return {
    rows: rows.map((row) =>
      Array.from({ length: Math.min(row.columnCount, PREVIEW_COLUMNS) }, (_, i) => shorten(row.getField(i))),
    ),
    columnCount: Math.max(0, ...rows.map((row) => row.columnCount)),
  };
}

function shorten(text: string): string {
  if (text.length <= PREVIEW_CHARACTERS) return text;
  return `${text.slice(0, PREVIEW_CHARACTERS).replace(/[\ud800-\udbff]$/, "")}…`;
}
