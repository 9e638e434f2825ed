import { ParseError } from "@procflow/csv-wasm";
import { showText } from "@procflow/csv-wasm/values";

/** An error about the workbook as a whole. */
export function workbookFault(problem: string, advice: ParseError["advice"], cause?: unknown): ParseError {
  return new ParseError({ code: "wrong-format", problem, advice, row: 1, line: 1, cause });
}

/** Words whatever went wrong while one of the workbook's files was parsed. */
export function damaged(part: string, cause?: unknown, row = 1): ParseError {
  if (cause instanceof ParseError) return cause;
  const problem = `The workbook is damaged in ${showText(part, 80)}`;
  const advice = "Copy it again, or open it in a spreadsheet program and save it.";
  return new ParseError({ code: "wrong-format", problem, advice, row, line: row, cause });
}
