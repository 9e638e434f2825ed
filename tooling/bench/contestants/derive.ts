// node derive.js <job> <file> <name of the input>
import { readTable, type Table, writeTable } from "@procflow/table";

const [job = "", file = "", input = ""] = process.argv.slice(2);

const places = () => readTable(file, { types: { longitude: "number" } });
const strikes = () => readTable(file, { types: { "Cost Total $": "number" } });
const scaled = () => places().derive({ scaled: (row) => (row.longitude ?? 0) * 1.15 });

// Each callback names its columns, as one in a user's program would.
const jobs: Record<string, () => Table<object>> = {
  "derive airports": scaled,
  "derive zipcodes": scaled,
  "derive birdstrikes": () => strikes().derive({ scaled: (row) => (row["Cost Total $"] ?? 0) * 1.15 }),
  "derive-sum airports": () =>
    readTable(file)
      .derive({ key: (row) => row.city?.slice(0, 1) })
      .aggregate({ sum: "sum(longitude)" }, { by: "key" }),
  "derive-sum zipcodes": () =>
    readTable(file)
      .derive({ key: (row) => row.zip_code?.slice(0, 2) })
      .aggregate({ sum: "sum(longitude)" }, { by: "key" }),
  "derive-sum birdstrikes": () =>
    readTable(file)
      .derive({ key: (row) => row["Flight Date"]?.slice(0, 7) })
      .aggregate({ sum: "sum(Cost Total $)" }, { by: "key" }),
};

await writeTable(jobs[`${job} ${input}`]?.() ?? [], "/dev/stdout", { format: "csv", crlf: false });
