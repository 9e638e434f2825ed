import { readTable, toTsv } from "procflow/transforms";

await readTable(process.argv[2] as string, { types: { c0: "number", c4: "number" } })
  .filter((row) => row.c3 === "active")
  .transform(toTsv())
  .toStdout();
