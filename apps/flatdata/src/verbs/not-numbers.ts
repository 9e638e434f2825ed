import type { Misfits } from "@procflow/csv-wasm/cells";
import { type Decimal, isNumeric, numberOf, showText } from "@procflow/csv-wasm/values";
import type { Job } from "../job.js";
import { say } from "../report/stderr.js";
import type { Input } from "./input.js";

/**
 * Tells of values that were wanted as numbers and are none, if there were any. `names` are those of the columns
 * that the rows had, and `outcome` says what became of the values.
 */
export function tellNotNumbers(
  job: Job,
  input: Input,
  misfits: Misfits,
  names: readonly string[],
  outcome: string,
): void {
  const { found } = misfits;
  if (!found || job.flags.quiet) return;
  const { count, text, row, line, column } = found;
  const { path, format } = input.fileOf(misfits) ?? {};
  const hasLines = format !== "record" && format !== "lazyrow";
  const place = `row ${row}${hasLines ? ` (line ${line})` : ""}`;
  const name = showText(names[column] ?? "");
  const problem =
    count === 1
      ? `1 value is not a number: ${showText(text)} in column ${name}, at ${place}.`
      : `${count} values are not numbers. The first is ${showText(text)} in column ${name}, at ${place}.`;
  say(`${path === undefined ? "" : `${path}: `}${problem} ${outcome}${adviseNumber(text)}`);
}

/** A sentence, with a space before it, if the text is nearly a number. */
export function adviseNumber(text: string): string {
  if (/^\s*[-+]?\d+\s*$/.test(text)) return " It has more digits than a number can hold.";
  const marks = ([",", "."] satisfies Decimal[]).filter((mark) => isNumeric(text, mark));
  if (marks.length === 0) return "";
  const ways = marks
    .filter((mark) => !Number.isNaN(numberOf(text, mark)))
    .map((mark) => `--decimal ${mark} reads it as ${numberOf(text, mark)}`);
  return ways.length === 0 ? " It is beyond the range of a number." : ` ${ways.join(", and ")}.`;
}
