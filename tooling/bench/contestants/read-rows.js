// CSV to rows, filtered one by one.
import { createReadStream, writeSync } from "node:fs";
import { finished } from "node:stream/promises";

export async function procflow(params) {
  const { read } = await import("@procflow/iter");
  const { fromCsvToRows } = await import("@procflow/transforms");
  return job(params, (file, keep, use) => read(file).transform(fromCsvToRows()).filter(keep).forEach(use));
}

export async function udsv(params) {
  return job(params, await udsvReader());
}

export async function papaParse(params) {
  const { default: Papa } = await import("papaparse");
  // `chunk` is faster than `step`, which makes a result object for each row.
  return job(
    params,
    (file, keep, use) =>
      new Promise((complete, error) => {
        Papa.parse(createReadStream(file, "utf8"), {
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

export async function csvParse(params) {
  const { parse } = await import("csv-parse");
  return job(params, (file, keep, use) => {
    const parser = createReadStream(file).pipe(parse());
    return finished(parser.on("data", (row) => keep(row) && use(row)));
  });
}

export async function procflowLazyCount({ file, column, value }) {
  const { read } = await import("@procflow/iter");
  const { fromCsvToLazyRows } = await import("@procflow/transforms");
  return () =>
    read(file)
      .transform(fromCsvToLazyRows())
      .filter((row) => row.fieldEquals(column, value))
      .count();
}

export async function udsvCount({ file, column, value }) {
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

async function udsvReader() {
  const { inferSchema, initParser } = await import("udsv");
  return async (file, keep, use) => {
    const onRow = (row) => {
      if (keep(row)) use(row);
    };
    let parser;
    let heldCr = "";
    const stream = createReadStream(file, "utf8").on("data", (piece) => {
      // uDSV misreads the next row when a chunk ends between the CR and the LF after a quoted field.
      let text = heldCr + piece;
      heldCr = text.endsWith("\r") ? "\r" : "";
      if (heldCr) text = text.slice(0, -1);
      // The header is a row, as it is for the others.
      parser ??= initParser({ ...inferSchema(text), skip: 0 });
      parser.chunk(text, parser.stringArrs, onRow);
    });
    await finished(stream);
    parser.end();
  };
}

/** Tallies the rows that match. With `print`, it prints every row in the record format, to be checked. */
function job({ file, column, value, passes = 1, print }, readRows) {
  if (print)
    return () =>
      readRows(
        file,
        () => true,
        (row) => void writeSync(1, `${row.join("\x1f")}\x1e`),
      );
  return async () => {
    const tally = { rows: 0, characters: 0 };
    const keep = (row) => row[column] === value;
    const use = (row) => {
      tally.rows++;
      tally.characters += row[2].length + row[row.length - 1].length;
    };
    for (let pass = 0; pass < passes; pass++) await readRows(file, keep, use);
    return tally;
  };
}
