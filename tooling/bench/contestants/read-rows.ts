// CSV to rows, filtered one by one.
import { createReadStream, writeSync } from "node:fs";

interface Params {
  file: string;
  column: number;
  value: string;
  passes?: number;
  print?: boolean;
}
type ReadRows = (
  file: string,
  keep: (row: string[]) => boolean,
  use: (row: string[]) => void,
) => Promise<unknown>;

export async function procflow(params: Params) {
  const { read } = await import("@procflow/iter");
  const { fromCsvToRows } = await import("@procflow/transforms");
  return job(params, (file, keep, use) => read(file).transform(fromCsvToRows()).filter(keep).forEach(use));
}

export async function udsv(params: Params) {
  return job(params, await udsvReader());
}

export async function papaParse(params: Params) {
  const { default: Papa } = await import("papaparse");
  // `chunk` is faster than `step`, which makes a result object for each row.
  return job(
    params,
    (file, keep, use) =>
      new Promise((complete, error) => {
        Papa.parse<string[]>(createReadStream(file, "utf8"), {
          delimiter: ",",
          chunk({ data }) {
            for (const row of data) if (keep(row)) use(row);
          },
          complete,
          error,
        });
      }),
  );
}

export async function procflowLazyCount({ file, column, value }: Params) {
  const { read } = await import("@procflow/iter");
  const { fromCsvToLazyRows } = await import("@procflow/transforms");
  return () =>
    read(file)
      .transform(fromCsvToLazyRows())
      .filter((row) => row.fieldEquals(column, value))
      .count();
}

export async function udsvCount({ file, column, value }: Params) {
  const readRows = await udsvReader();
  return async () => {
    let count = 0;
    await readRows(
      file,
      (row) => row[column] === value,
      () => count++,
    );
    return count;
  };
}

async function udsvReader(): Promise<ReadRows> {
  const { readWithUdsv } = await import("./udsv.js");
  return (file, keep, use) =>
    readWithUdsv<string[]>(file, "stringArrs", (row) => {
      if (keep(row)) use(row);
    });
}

/** Tallies the rows that match. With `print`, it prints every row in the record format, to be checked. */
function job({ file, column, value, passes = 1, print }: Params, readRows: ReadRows) {
  if (print)
    return () =>
      readRows(
        file,
        () => true,
        (row) => void writeSync(1, `${row.join("\x1f")}\x1e`),
      );
  return async () => {
    const tally = { rows: 0, characters: 0 };
    const keep = (row: string[]) => row[column] === value;
    const use = (row: string[]) => {
      tally.rows++;
      tally.characters += (row[2] as string).length + (row[row.length - 1] as string).length;
    };
    for (let pass = 0; pass < passes; pass++) await readRows(file, keep, use);
    return tally;
  };
}
