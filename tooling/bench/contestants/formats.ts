// node formats.js <job> <file>. Each job writes to stdout, and loads only what it uses.
import { createReadStream, readFileSync, writeSync } from "node:fs";
import { PassThrough } from "node:stream";

type Item = Record<string, unknown>;

const [name = "", file = ""] = process.argv.slice(2);
const [KEY, VALUE] = ["Phase of flight", "Approach"];

const jobs: Record<string, () => Promise<unknown>> = {
  "duckdb-parquet2csv": () => copyWithDuckDb("read_parquet($file)", "FORMAT csv, HEADER"),
  "duckdb-csv2parquet": () => copyWithDuckDb("read_csv($file)", "FORMAT parquet"),

  "procflow-objects": () => tallyOurs(undefined),
  "procflow-select": () => tallyOurs([KEY]),
  async "hyparquet-objects"() {
    const { asyncBufferFromFile, parquetReadObjects } = await import("hyparquet");
    const items = await parquetReadObjects({ file: await asyncBufferFromFile(file) });
    await tally(async (use) => items.forEach(use));
  },

  async "hyparquet-csv2parquet"() {
    const { parquetWriteBuffer } = await import("hyparquet-writer");
    const { inferSchema, initParser } = await import("udsv");
    const text = readFileSync(file, "utf8");
    const schema = schemaOf(text, inferSchema);
    const columns = initParser(schema).typedCols(text) as unknown[][];
    const columnData = schema.cols.map(({ name }, index) => ({ name, data: columns[index] as unknown[] }));
    process.stdout.write(new Uint8Array(parquetWriteBuffer({ columnData })));
  },

  async "read-excel-file"() {
    const { readSheet } = await import("read-excel-file/node");
    const { csvFormatRows } = await import("d3-dsv");
    const rows = await readSheet(createReadStream(file));
    process.stdout.write(`${csvFormatRows(rows as unknown as string[][])}\n`);
  },

  async exceljs() {
    const { default: excel } = await import("exceljs");
    const { inferSchema, initParser } = await import("udsv");
    const text = readFileSync(file, "utf8");
    const schema = schemaOf(text, inferSchema);
    // exceljs waits for its stream to finish, which stdout never does.
    const stream = new PassThrough();
    stream.pipe(process.stdout);
    const workbook = new excel.stream.xlsx.WorkbookWriter({ stream, useSharedStrings: true });
    const sheet = workbook.addWorksheet("Sheet1");
    sheet.addRow(schema.cols.map(({ name }) => name)).commit();
    for (const row of initParser(schema).typedArrs(text)) sheet.addRow(row).commit();
    await workbook.commit();
  },
};

await jobs[name]?.();

async function copyWithDuckDb(table: string, options: string): Promise<void> {
  const { DuckDBInstance } = await import("@duckdb/node-api");
  const connection = await (await DuckDBInstance.create()).connect();
  await connection.run(`COPY (FROM ${table}) TO '/dev/stdout' (${options})`, { file });
}

async function tallyOurs(select: string[] | undefined): Promise<void> {
  const { readTable } = await import("@procflow/table");
  await tally((use) => readTable<Item>(file, { select }).forEach(use));
}

/** The count goes to descriptor 3, where the contestants' results are compared, unless the memory is reported there. */
async function tally(read: (use: (item: Item) => void) => Promise<void>): Promise<void> {
  const result = { all: 0, kept: 0 };
  await read((item) => {
    result.all++;
    if (item[KEY] === VALUE) result.kept++;
  });
  if (process.execArgv.length === 0) writeSync(3, JSON.stringify({ result }));
}

/** Dates stay text, as they do under procflow's "auto". */
function schemaOf(text: string, infer: typeof import("udsv").inferSchema) {
  const schema = infer(text);
  for (const column of schema.cols) if (column.type !== "n") column.type = "s";
  return schema;
}
