import { DuckDBInstance } from "@duckdb/node-api";

const connection = await (await DuckDBInstance.create()).connect();
// As text, so that DuckDB spends nothing on types and leaves the values as they are.
await connection.run(
  `COPY (FROM read_csv($file, header = true, all_varchar = true, delim = ',', quote = '"', escape = '"'))
   TO '/dev/stdout' (FORMAT csv, DELIMITER '\t', HEADER)`,
  { file: process.argv[2] },
);
