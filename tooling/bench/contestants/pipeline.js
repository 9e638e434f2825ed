import { read } from "@procflow/iter";
import { fromCsvToRows, toTsv } from "@procflow/transforms";

await read(process.argv[2])
  .transform(fromCsvToRows())
  .filter((row) => row[3] === "active")
  .transform(toTsv())
  .toStdout();
