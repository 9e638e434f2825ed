// One small CSV string to an array of rows, from scratch each time.

export async function procflow({ text }) {
  const { enumerate } = await import("@procflow/iter");
  const { fromCsvToRows } = await import("@procflow/transforms");
  return () => enumerate([text]).transform(fromCsvToRows()).collect();
}

export async function udsv({ text }) {
  const { inferSchema, initParser } = await import("udsv");
  return () => initParser({ ...inferSchema(text), skip: 0 }).stringArrs(text);
}

export async function papaParse({ text }) {
  const { default: Papa } = await import("papaparse");
  return () => Papa.parse(text, { delimiter: "," }).data;
}

export async function csvParse({ text }) {
  const { parse } = await import("csv-parse/sync");
  return () => parse(text);
}
