// Rows in memory to CSV on stdout.
import { readFileSync, writeSync } from "node:fs";

interface Params {
  file: string;
  passes: number;
}

export async function procflow(params: Params) {
  const { enumerate } = await import("@procflow/iter");
  const { toCsv } = await import("@procflow/transforms");
  return job(params, (rows) => enumerate(rows).transform(toCsv()).toStdout());
}

export async function d3Dsv(params: Params) {
  const { csvFormatRows } = await import("d3-dsv");
  return job(
    params,
    inBatches((rows) => `${csvFormatRows(rows)}\n`),
  );
}

export async function papaParse(params: Params) {
  const { default: Papa } = await import("papaparse");
  return job(
    params,
    inBatches((rows) => `${Papa.unparse(rows, { newline: "\n" })}\n`),
  );
}

// d3-dsv and Papa Parse have no streaming writer.
function inBatches(format: (rows: string[][]) => string) {
  return (rows: string[][]) => {
    for (let i = 0; i < rows.length; i += 500) writeSync(1, format(rows.slice(i, i + 500)));
  };
}

function job({ file, passes }: Params, writeRows: (rows: string[][]) => unknown) {
  // From JSON, so that the strings are not laid out by any contestant's own parser.
  const lines = readFileSync(file, "utf8").trimEnd().split("\n");
  const rows = lines.map((line) => Object.values<string>(JSON.parse(line)));
  rows.unshift(Object.keys(JSON.parse(lines[0] as string)));
  return async () => {
    for (let pass = 0; pass < passes; pass++) await writeRows(rows);
  };
}
