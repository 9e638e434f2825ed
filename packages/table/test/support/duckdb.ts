import { DuckDBInstance } from "@duckdb/node-api";

const settings = { threads: "1", autoinstall_known_extensions: "false" };
const connection = await (await DuckDBInstance.create(":memory:", settings)).connect();

/** The rows of a query, as arrays of JSON values. */
export async function duck(sql) {
  return (await connection.runAndReadAll(sql)).getRowsJson();
}

/** The type that DuckDB finds for each column of a file. */
export async function duckTypes(file) {
  return Object.fromEntries((await duck(`DESCRIBE FROM '${file}'`)).map(([name, type]) => [name, type]));
}

/** The rows of a file, with each value as DuckDB's text. */
export function duckTexts(file) {
  return duck(`SELECT COLUMNS(*)::VARCHAR FROM '${file}'`);
}
