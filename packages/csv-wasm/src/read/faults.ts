import * as kernel from "../../assembly/contract.js";
import { ParseError, type ParseErrorCode } from "../errors.js";
import type { Machine } from "../machine.js";
import type { TabularFormat } from "../options/syntax.js";

/** What a fault's wording depends on. */
interface Reading {
  format: TabularFormat;
  encoding: string;
  maxRowBytes: number;
}

/** The place in a kernel's report. */
export function reportedPlace(machine: Machine): { row: number; line: number; field: number } {
  return {
    row: machine.report(kernel.AT_ROW),
    line: machine.report(kernel.AT_LINE),
    field: machine.report(kernel.AT_FIELD),
  };
}

/** Whether the next row can be found after this fault. */
export function isSkippable(status: number): boolean {
  return status < kernel.ROW_TOO_LONG;
}

export function toParseError(status: number, machine: Machine, reading: Reading): ParseError {
  const [code, problem, advice] = explain(
    status,
    machine.report(kernel.FOUND),
    machine.report(kernel.EXPECTED),
    reading,
  );
  return new ParseError({ code, problem, advice, ...reportedPlace(machine) });
}

function explain(
  status: number,
  found: number,
  expected: number,
  reading: Reading,
): [ParseErrorCode, string, string] {
  const limit = `the limit of ${reading.maxRowBytes} bytes`;
  const noQuoting = reading.format === "tsv" ? 'dialect: "plain"' : "quote: false";
  switch (status) {
    case kernel.UNCLOSED_QUOTE:
      return [
        "unclosed-quote",
        "Unclosed quote",
        `Close it, or set ${noQuoting} if quotes are plain text here.`,
      ];
    case kernel.STRAY_QUOTE:
      return [
        "stray-quote",
        "Stray quote inside a quoted field",
        "Double it, or set lazyQuotes: true to keep it as text.",
      ];
    case kernel.BARE_QUOTE:
      return [
        "bare-quote",
        "A quote inside an unquoted field",
        "Quote the field, or leave out strict to keep it as text.",
      ];
    case kernel.FIELD_COUNT:
      return [
        "field-count",
        `Expected ${fields(expected)} but found ${found}`,
        "Mend the row, or set fieldsPerRecord: -1 to allow any number.",
      ];
    case kernel.SURPLUS_FIELD:
      return [
        "field-count",
        `A value lies beyond the ${fields(expected)} of the header`,
        "Quote the field that holds a separator, or name every column with the columns option.",
      ];
    case kernel.INVALID_UTF8:
      return explainBadText(found, reading);
    case kernel.ROW_TOO_LONG_IN_QUOTES:
      return [
        "row-too-long",
        `A quote is still open past ${limit} for a row; it opened`,
        "Close the quote, or raise maxRowBytes.",
      ];
    case kernel.ROW_TOO_LONG:
      return reading.format === "lazyrow"
        ? [
            "row-too-long",
            `A length field of ${found} is past ${limit}`,
            "Check that the input is lazyrow, or raise maxRowBytes.",
          ]
        : [
            "row-too-long",
            `A row's fields run past ${limit}`,
            `Check that the input is ${reading.format}, or raise maxRowBytes.`,
          ];
    case kernel.CUT_OFF:
      return [
        "truncated",
        `The input is truncated: it ends ${found} bytes into the fields of a row`,
        "Get a complete copy.",
      ];
    default:
      return [
        "invalid-lazyrow",
        "The field lengths do not add up to the row's length",
        "Check that the input is lazyrow, and undamaged.",
      ];
  }
}

function explainBadText(byte: number, { format, encoding }: Reading): [ParseErrorCode, string, string] {
  if (encoding !== "utf-8") {
    return [
      "invalid-encoding",
      `Invalid ${encoding} text`,
      "Set the encoding option to the file's encoding, or save it as UTF-8.",
    ];
  }
  const problem = `Invalid UTF-8 (byte 0x${byte.toString(16).toUpperCase()})`;
  if (format === "record" || format === "lazyrow") {
    return [
      "invalid-utf8",
      problem,
      `The ${format} format is always UTF-8: convert the text before writing it.`,
    ];
  }
  return [
    "invalid-utf8",
    problem,
    'Set the encoding option to the file\'s encoding, such as "windows-1252".',
  ];
}

function fields(count: number): string {
  return count === 1 ? "1 field" : `${count} fields`;
}
