import { read } from "procflow";
import { fromCsvToRows, toTsv } from "procflow/transforms";

await read("apps/docs/samples/orders.csv")
  .transform(fromCsvToRows())
  .filter((row, index) => index === 0 || row[3] === "open")
  .transform(toTsv())
  .toStdout();
