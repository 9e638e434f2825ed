// CSV to rows or objects, without those that have one value, to CSV on stdout.
import { writeSync } from "node:fs";
import { headerOf } from "./header.js";

interface Params {
  items: "rows" | "objects";
  file: string;
  column: number;
  value: string;
}

export async function procflow({ items, file, column, value }: Params) {
  const { read } = await import("@procflow/iter");
  const { fromCsvToRows, readTable, toCsv } = await import("procflow/transforms");
  const key = headerOf(file)[column] as string;
  if (items === "objects")
    return () =>
      readTable(file)
        .filter((item) => item[key] !== value)
        .transform(toCsv())
        .toStdout();
  return () =>
    read(file)
      .transform(fromCsvToRows())
      .filter((row) => row[column] !== value)
      .transform(toCsv())
      .toStdout();
}

export async function udsv({ items, file, column, value }: Params) {
  const { csvFormatBody, csvFormatRow, csvFormatRows } = await import("d3-dsv");
  const { readWithUdsv } = await import("./udsv.js");
  const names = headerOf(file);
  const key = names[column] as string;

  async function copy<T>(keep: (item: T) => boolean, format: (batch: T[]) => string) {
    let batch: T[] = [];
    const flush = () => {
      if (batch.length > 0) writeSync(1, `${format(batch)}\n`);
      batch = [];
    };
    await readWithUdsv<T>(file, items === "rows" ? "stringArrs" : "stringObjs", (item) => {
      if (keep(item) && batch.push(item) === 500) flush();
    });
    flush();
  }

  if (items === "rows") return () => copy<string[]>((row) => row[column] !== value, csvFormatRows);
  return () => {
    writeSync(1, `${csvFormatRow(names)}\n`);
    return copy<Record<string, string>>(
      (item) => item[key] !== value,
      (batch) => csvFormatBody(batch, names),
    );
  };
}
