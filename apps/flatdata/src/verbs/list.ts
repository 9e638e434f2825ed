import { fileName, wholeNumber } from "../arguments.js";
import type { CommandEntry } from "../command-entry.js";
import type { FlagName } from "../flags.js";
import { READ_FLAGS, WRITE_FLAGS } from "../formats.js";
import { addToList, byteSize, type OwnFlags, rowsFlag, sortLimit } from "./flags.js";
import type { VerbName } from "./run.js";

const TABLES: readonly FlagName[] = [...READ_FLAGS, ...WRITE_FLAGS];
const COLUMNS: CommandEntry["operand"] = [
  "<columns>",
  "names, numbers from 1 and ranges, such as id,3,5-7,9-",
];
const MEMORY: OwnFlags = {
  memory: ["--memory <size>", "use a temporary file past this; 256M by default", byteSize],
};

export const VERBS: readonly CommandEntry[] = [
  verb("view", {
    summary: "Show the first rows as an aligned table",
    flags: READ_FLAGS,
    own: {
      rows: rowsFlag("show this many rows; 20 by default"),
      vertical: ["--vertical", "show a line for each field"],
    },
    examples: ["orders.csv", "--vertical -n 1 orders.csv", "-n 500 orders.csv | less -S"],
  }),
  verb("headers", {
    summary: "List the columns, numbered",
    flags: TABLES,
    examples: ["orders.csv", "jan.csv feb.csv"],
  }),
  verb("select", {
    summary: "Keep or drop columns, by name, number or range",
    operand: COLUMNS,
    flags: [...TABLES, "jobs"],
    own: { drop: ["--drop", "keep all columns but these"] },
    examples: [
      "city,total orders.csv",
      "--drop 1,4- orders.csv -o short.csv",
      `'id,"Total, net"' orders.csv`,
    ],
  }),
  verb("filter", {
    summary: "Keep the rows that meet a condition",
    operand: [
      "<condition>",
      "in quotes: col=text, col!=text, col~regex, col!~regex, or <, <=, >, >= with a number or a text",
    ],
    flags: [...TABLES, "jobs"],
    own: {
      and: ["--and <condition>", "a further condition; may be repeated", addToList],
      invert: ["--invert", "keep the other rows"],
      ignoreCase: ["--ignore-case", "take upper and lower case as the same"],
    },
    examples: ["'total>100' --and status=open orders.csv", "--ignore-case 'city~^(bath|york)$' orders.csv"],
  }),
  verb("head", {
    summary: "Keep the first rows",
    flags: TABLES,
    own: {
      rows: rowsFlag("keep this many rows; 10 by default"),
      skip: ["--skip <n>", "leave out this many rows first", wholeNumber(0)],
    },
    examples: ["orders.csv", "--skip 1000 -n 5 orders.csv"],
  }),
  verb("sort", {
    summary: "Sort the rows, as text or as numbers",
    operand: COLUMNS,
    flags: TABLES,
    own: {
      numeric: ["--numeric", "compare as numbers, not by code point"],
      reverse: ["-r, --reverse", "put the greatest first"],
      rows: ["-n, --rows <n>", "keep only the first n rows", sortLimit],
      ...MEMORY,
    },
    examples: ["city,customer orders.csv", "total --numeric --reverse -n 10 orders.csv"],
  }),
  verb("frequency", {
    summary: "Count each value, commonest first",
    operand: COLUMNS,
    flags: [...TABLES, "jobs"],
    own: { rows: rowsFlag("keep only the n commonest") },
    examples: ["city -n 10 orders.csv", "city,status orders.csv"],
  }),
  verb("stats", {
    summary: "Give count, min, max, sum, mean and stddev, also by group",
    flags: [...TABLES, "jobs"],
    own: {
      select: ["--select <columns>", "the columns to sum up; by default all but those of --by"],
      by: ["--by <columns>", "make a group of each value of these"],
    },
    examples: ["orders.csv", "--select total --by status orders.csv"],
  }),
  verb("cat", {
    summary: "Make one table of several files, matching columns by name",
    flags: TABLES,
    own: { source: ["--source <name>", "add a column of this name, with each row's file"] },
    examples: ["jan.csv feb.csv -o all.csv", "--source file *.csv"],
  }),
  verb("join", {
    summary: "Add the columns of another file's matching rows",
    operand: ["<column>", "the column whose values must be equal, or a list of them"],
    files: "two",
    flags: TABLES.filter((flag) => flag !== "input"),
    own: {
      left: ["--left", "also keep the left rows that have no match"],
      rightColumn: ["--right-column <column>", "the column of the right file, if its name differs"],
    },
    examples: ["city orders.csv cities.csv", "customer --right-column name --left orders.csv customers.csv"],
  }),
  verb("partition", {
    summary: "Write a file for each value of a column",
    operand: ["<column>", "a name, or a number from 1"],
    flags: TABLES.filter((flag) => flag !== "output"),
    own: {
      outDir: ["--out-dir <dir>", "the folder for the files, which is made if need be", fileName],
      force: ["--force", "replace files that exist"],
      ...MEMORY,
    },
    required: "outDir",
    examples: ["city --out-dir by-city orders.csv"],
  }),
];

function verb(name: VerbName, entry: Omit<CommandEntry, "name" | "run">): CommandEntry {
  return {
    name,
    files: "many",
    ...entry,
    run: async (job, operand) => (await import("./run.js")).runVerb(name, job, operand),
  };
}
