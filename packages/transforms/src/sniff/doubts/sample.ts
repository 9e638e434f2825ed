import type { Row, Table } from "../sample/table.js";
import type { Given, ParsedAs } from "./doubt.js";

/** The start of an input, as its reader sees it. */
export interface Sample {
  /** Whole lines, from below those that are skipped. */
  readonly text: string;
  /** The last line of a title that was skipped on a guess, or else empty. */
  readonly lastSkipped: string;
  readonly table: Table;
  readonly parsedAs: ParsedAs;
  readonly given: Given;
  /** The number of the text's first line in the input. */
  readonly firstLine: number;
  /** Whether the input ends where the text does. */
  readonly isWhole: boolean;
  /** For the end of a long input: how many rows lie between the header and the text. */
  readonly unseenRows?: number;
  /** Whether a `sep=` line names the separator. */
  readonly isDeclared: boolean;
}

/** The number of a row's line in the input. */
export function lineOf(sample: Sample, row: Row): number {
  return sample.firstLine + row.line;
}

/** The value of `skipLines` that makes this row the first. */
export function skipTo(sample: Sample, row: Row): number {
  return sample.parsedAs.skipLines + row.line;
}

/** The start of a row, in quotes, for a message. */
export function shown({ table }: Sample, row: Row): string {
  const text = row.cells.slice(0, 20).join(table.separator === "whitespace" ? " " : table.separator);
  const start = Array.from(text.slice(0, 80)).slice(0, 40).join("");
  return JSON.stringify(start.length < text.length ? `${start}…` : text);
}

/** Names that can be given as `columns`: trimmed, with `column_3` in place of an empty or repeated one. */
export function distinctNames(cells: readonly string[]): string[] {
  const names = cells.map((name) => name.trim());
  const taken = new Set(names);
  const seen = new Set([""]);
  return names.map((name, index) => {
    if (seen.has(name)) return freeName(`column_${index + 1}`, taken);
    seen.add(name);
    return name;
  });
}

function freeName(name: string, taken: ReadonlySet<string>): string {
  return taken.has(name) ? freeName(`${name}_`, taken) : name;
}
