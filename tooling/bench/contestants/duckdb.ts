// node duckdb.js <job> <file> [columns as JSON]
import { DuckDBInstance } from "@duckdb/node-api";

const [job = "", file = "", columns = "{}"] = process.argv.slice(2);
const { key, value, number }: Record<string, string> = JSON.parse(columns);

// As text, so that DuckDB spends nothing on types and leaves the values as they are.
const table = `read_csv($file, header = true, all_varchar = true, delim = ',', quote = '"', escape = '"')`;
const queries: Record<string, string> = {
  csv2tsv: `FROM ${table}`,
  // Empty fields stay empty strings.
  csv2json: `FROM ${table.slice(0, -1)}, nullstr = 'no such value')`,
  json2csv: "FROM read_json($file)",
  derive: `SELECT *, "${number}"::DOUBLE * 1.15 AS scaled FROM ${table}`,
  "derive-sum": `SELECT left("${key}", ${value}) AS key, sum("${number}"::DOUBLE) AS sum FROM ${table} GROUP BY 1`,
  filter: `FROM ${table} WHERE "${key}" = '${value}'`,
  frequency: `SELECT "${key}", count(*) AS count FROM ${table} GROUP BY 1 ORDER BY 2 DESC`,
  stats: `SELECT "${key}", '${number}' AS "column", 'number' AS type, count(n) AS count,
      count(*) - count(n) AS empty, min(n) AS min, max(n) AS max, sum(n) AS sum, avg(n) AS mean, stddev_samp(n) AS stddev
    FROM (SELECT "${key}", "${number}"::DOUBLE AS n FROM ${table}) GROUP BY 1`,
  median: `SELECT "${key}", median("${number}"::DOUBLE) AS median FROM ${table} GROUP BY 1`,
  dedupe: `SELECT DISTINCT ON ("${key}") * FROM ${table}`,
  sort: `FROM ${table} ORDER BY "${number}"::DOUBLE`,
};

const connection = await (await DuckDBInstance.create()).connect();
const options =
  job === "csv2json" ? "FORMAT json" : `FORMAT csv, DELIMITER '${job === "csv2tsv" ? "\t" : ","}', HEADER`;
await connection.run(`COPY (${queries[job]}) TO '/dev/stdout' (${options})`, { file });
