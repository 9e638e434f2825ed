import { hasQuotedCell, scanTable } from "../sample/table.js";
import type { Doubt } from "./doubt.js";
import { lineOf, type Sample } from "./sample.js";

/** A doubt about spaces after separators, which readers keep, and which turn a quote after them into text. */
export function doubtSpaces(sample: Sample): Doubt | undefined {
  const { text, table, parsedAs, given } = sample;
  const { separator, quote } = parsedAs;
  if (given.trimLeadingSpace !== undefined || !text.includes(`${separator} `)) return undefined;
  const fix = { trimLeadingSpace: true } as const;
  if (quote && text.includes(` ${quote}`)) {
    // The scanner passes over such spaces. Made visible, they hide a quote from it as they do from a reader.
    const padded = new RegExp(
      `(?<=${separator.replace(/\W/g, "\\$&")} *) (?=${quote.replace(/\W/, "\\$&")})`,
      "g",
    );
    const { rows } = scanTable(text.replace(padded, "\0"), separator, quote, given);
    const hidden = rows.find(({ bare }) => bare.some((cell) => cell.trimStart().startsWith(`\0${quote}`)));
    const row = hidden && table.rows.find(({ line }) => line === hidden.line);
    if (
      row &&
      hasQuotedCell(row) &&
      row.strayQuotes === 0 &&
      row.cells.length === table.rows[0]?.cells.length
    ) {
      const line = lineOf(sample, row);
      const problem = `A space stands before a quote on line ${line}, so the quote is read as text.`;
      return { code: "spaces", line, problem, fix, effect: "drops such spaces" };
    }
  }
  const top = table.rows.slice(0, 2);
  const isSpaced = top.every(
    ({ cells }) => cells.length > 1 && cells.slice(1).every((cell) => cell[0] === " "),
  );
  if (separator !== "," || top.length < 2 || !isSpaced) return undefined;
  const problem = "A space follows each comma, and is kept as text.";
  return { code: "spaces", line: sample.firstLine, problem, fix, effect: "drops it", harmless: true };
}
