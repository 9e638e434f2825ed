// Which of the shared flags a command takes.
import { optionsOf, READ_OPTIONS, type TableFormat, WRITE_OPTIONS } from "@procflow/table/internal";
import { type FlagName, flagNames, READING, WRITING } from "./flags.js";

const OF_VALUES = ["types", "nulls", "decimal", "dates"];

/** The flags of a command that reads a table and writes one. */
export const VERB_FLAGS: readonly FlagName[] = Object.keys({ ...READING, ...WRITING });

/** The flags of a command that reads a table in any format, and only reports on its text. */
export const READ_FLAGS: readonly FlagName[] = [
  ...Object.keys(READING).filter((name) => !OF_VALUES.includes(name)),
  "output",
  "quiet",
];

/** The flags of `<from>2<to>`. */
export function conversionFlags(from: TableFormat, to: TableFormat): FlagName[] {
  const common = ["input", "output", "quiet", "skipBadRows", "rejects"];
  // JSON is copied value by value, so nothing about rows and columns applies.
  if (from === to && from.copiesValues)
    return [...common, "maxRowBytes", "strict", "array", "path", "encoding", "unusedSeparator"];
  const flags = [
    ...common,
    "range",
    ...flagNames([...optionsOf(from, READ_OPTIONS), ...optionsOf(to, WRITE_OPTIONS)]),
  ];
  if (flagNames(optionsOf(from, READ_OPTIONS)).includes("array")) flags.push("noArray");
  if (!flags.includes("separator"))
    flags.push(flags.includes("outputSeparator") ? "separator" : "unusedSeparator");
  return flags;
}
