import { basename } from "node:path";
import { vegaFiles } from "../data/vega.js";
import { launch } from "../launch.js";
import { type Case, type Contest, type Context, over, type Section, type Target } from "./case.js";
import { type Command, type Contestant, flatdata, program, us, watched } from "./contestant.js";

/** birdstrikes has 10,000 rows. At the usual `--mb`, these many copies of them are taken. */
const COPIES = { parquet: 82, xlsx: 10 };
const USUAL_MB = 200;
const LARGER = 10;
/** A sheet holds a little over a million rows. */
const MOST_SHEET_COPIES = 100;

const peer = (job: string, file: string) => program("formats", job, file);

/** The sections on Parquet and xlsx, timed as whole processes. */
export function formatSections({ store, mb }: Context): Section[] {
  const { file: birdstrikes } = vegaFiles.find(({ name }) => name === "birdstrikes") as { file: string };
  const copiesOf = (format: keyof typeof COPIES, times = 1) =>
    Math.min(
      Math.ceil((COPIES[format] * mb) / USUAL_MB) * times,
      format === "xlsx" ? MOST_SHEET_COPIES : Infinity,
    );
  const rowsOf = (format: keyof typeof COPIES, times = 1) =>
    `${(copiesOf(format, times) * 10_000).toLocaleString("en")} rows`;
  const csvFor = (format: keyof typeof COPIES, times = 1) =>
    store.file(birdstrikes, { copies: copiesOf(format, times) });
  const converted = async (format: keyof typeof COPIES, times: number, command: (csv: string) => Command) => {
    const csv = await csvFor(format, times);
    return store.made(`${basename(csv, ".csv")}.${format}`, (path) => launch(command(csv), path));
  };
  const parquet = (times = 1) => converted("parquet", times, (csv) => peer("duckdb-csv2parquet", csv));

  /** Contestants whose output must be the CSV again, as it is or once the job `reader` has read it. */
  async function contest(csv: string, commands: Record<string, Command>, reader?: string): Promise<Contest> {
    const digest = await store.digest(csv, { format: "csv" });
    const contestants = Object.entries(commands).map(
      ([name, command]): Contestant => ({
        name,
        command,
        check: { digest, command: reader === undefined ? command : program("read-back", reader, ...command) },
      }),
    );
    return { contestants, runs: 3 };
  }

  const objects = (job: string) => async (): Promise<Contest> => {
    const file = await parquet();
    const contestants = [
      { name: us, command: peer(job, file) },
      { name: "hyparquet", command: peer("hyparquet-objects", file) },
    ];
    return { contestants, runs: 3 };
  };

  const timed: [id: string, label: string, target: Target, setUp: Case["setUp"]][] = [
    [
      "parquet2csv",
      "`flatdata parquet2csv`",
      over("DuckDB", 0.5),
      async () => {
        const file = await parquet();
        const commands = { [us]: flatdata("parquet2csv", file), DuckDB: peer("duckdb-parquet2csv", file) };
        return contest(await csvFor("parquet"), commands);
      },
    ],
    ["parquet-objects", "`readTable` of Parquet", over("hyparquet", 1), objects("procflow-objects")],
    [
      "parquet-select",
      "The same, with `select` of one column",
      over("hyparquet", 4),
      objects("procflow-select"),
    ],
    [
      "csv2parquet",
      "`flatdata csv2parquet`",
      over("hyparquet-writer", 1),
      async () => {
        const csv = await csvFor("parquet");
        const commands = {
          [us]: flatdata("csv2parquet", csv),
          "hyparquet-writer": peer("hyparquet-csv2parquet", csv),
          DuckDB: peer("duckdb-csv2parquet", csv),
        };
        return contest(csv, commands, "duckdb-parquet2csv");
      },
    ],
    [
      "xlsx2csv",
      "`flatdata xlsx2csv`",
      over("read-excel-file", 1.5),
      async () => {
        const file = await converted("xlsx", 1, (csv) => peer("exceljs", csv));
        const commands = {
          [us]: flatdata("xlsx2csv", file),
          "read-excel-file": peer("read-excel-file", file),
        };
        return contest(await csvFor("xlsx"), commands);
      },
    ],
    [
      "csv2xlsx",
      "`flatdata csv2xlsx`",
      over("exceljs", 2),
      async () => {
        const csv = await csvFor("xlsx");
        return contest(
          csv,
          { [us]: flatdata("csv2xlsx", csv), exceljs: peer("exceljs", csv) },
          "read-excel-file",
        );
      },
    ],
  ];

  const large: [id: string, label: string, command: () => Promise<Command>][] = [
    ["parquet2csv", "`flatdata parquet2csv`", async () => flatdata("parquet2csv", await parquet(LARGER))],
    [
      "parquet-objects",
      "`readTable` of Parquet",
      async () => peer("procflow-objects", await parquet(LARGER)),
    ],
    [
      "csv2parquet",
      "`flatdata csv2parquet`",
      async () => flatdata("csv2parquet", await csvFor("parquet", LARGER)),
    ],
    [
      "xlsx2csv",
      "`flatdata xlsx2csv`",
      async () => flatdata("xlsx2csv", await converted("xlsx", LARGER, (csv) => flatdata("csv2xlsx", csv))),
    ],
    ["csv2xlsx", "`flatdata csv2xlsx`", async () => flatdata("csv2xlsx", await csvFor("xlsx", LARGER))],
  ];

  return [
    {
      title: "Parquet and xlsx",
      about: `Whole processes, on birdstrikes: ${rowsOf("parquet")} for Parquet and ${rowsOf("xlsx")} for xlsx. DuckDB wrote the Parquet file, and exceljs the workbook. hyparquet makes objects of all columns, also beside \`select\`. hyparquet-writer and exceljs, which streams, get their rows from uDSV. read-excel-file's rows are written by d3-dsv.`,
      unit: "s",
      cases: timed.map(([id, label, target, setUp]) => ({
        id: `formats/${id}`,
        label,
        isReal: true,
        targets: [target],
        setUp,
      })),
    },
    {
      title: "Parquet and xlsx, at ten times the size",
      about: `The same jobs on ${rowsOf("parquet", LARGER)} and ${rowsOf("xlsx", LARGER)}, run once for their peak memory. flatdata wrote this workbook.`,
      unit: "s",
      cases: large.map(([id, label, command]) => ({
        id: `formats/large/${id}`,
        label,
        isReal: true,
        targets: [{ peakMb: 300 }],
        setUp: async () => ({ contestants: [{ name: us, command: watched(await command()) }], runs: 1 }),
      })),
    },
  ];
}
