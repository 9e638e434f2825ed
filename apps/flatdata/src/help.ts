import { FORMATS } from "@procflow/table/internal";
import { GROUPS } from "./commands/list.js";

/** The help of the whole program, which fits 80 columns by 24 lines. */
export function overview(): string {
  const entry = (group: string, name: string, summary = "") => group.padEnd(9) + name.padEnd(13) + summary;
  return [
    "Usage: flatdata <command> [options] [files]",
    "",
    ...Object.entries(GROUPS).flatMap(([group, commands]) =>
      commands.map(({ name, summary }, index) => entry(index === 0 ? group : "", name, summary)),
    ),
    entry("Convert", "<from>2<to>", `Any two of ${FORMATS.map(({ name }) => name).join(", ")}`),
    "",
    "Examples:",
    "  flatdata csv2json orders.csv -o orders.jsonl",
    "  flatdata stats --select total --by city orders.csv.gz",
    "  flatdata filter 'total>100' orders.csv | flatdata frequency city -n 10",
    "",
    "flatdata <command> --help lists its options. --version shows the version.",
    "",
  ].join("\n");
}
