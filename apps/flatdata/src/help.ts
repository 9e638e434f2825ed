import { TOOLS } from "./commands.js";
import { FORMAT_NAMES, FORMATS } from "./formats.js";

/** The help of the whole program, which fits 80 columns by 24 lines. */
export function overview(): string {
  const entry = (name: string, summary: string) => `  ${name.padEnd(9)}${summary}`;
  return [
    "Usage: flatdata <command> [options] [file]",
    "",
    "Convert with <from>2<to>, such as csv2tsv or json2csv, for any two of:",
    ...FORMAT_NAMES.map((name) => entry(name, FORMATS[name].summary)),
    "",
    "Inspect:",
    ...TOOLS.map(({ name, summary }) => entry(name, summary)),
    "",
    "Examples:",
    "  flatdata csv2json orders.csv -o orders.jsonl",
    "  flatdata csv2csv --encoding auto export.csv -o clean.csv",
    "  flatdata csv2record -d ';' -i euro.csv | flatdata record2csv -o us.csv",
    "  flatdata select city,total orders.csv.gz | flatdata view",
    "",
    "flatdata <command> --help lists its options. --version shows the version.",
    "",
  ].join("\n");
}
