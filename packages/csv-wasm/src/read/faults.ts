import * as kernel from "../../assembly/contract.js";
import { ParseError, type ParseErrorCode } from "../errors.js";
import type { Machine } from "../machine.js";
import type { ReadSettings } from "../options/reader.js";
import type { TabularFormat } from "../options/syntax.js";
import { decodeUtf8 } from "../utf8.js";
import type { Wording } from "../wording.js";
import { UNMAPPED } from "./legacy.js";
import type { Reader } from "./reader.js";

/** What a fault's wording depends on. */
interface ParserState {
  format: TabularFormat;
  encoding: string;
  separator: string;
  settings: ReadSettings;
}

type Explanation = [code: ParseErrorCode, problem: string, advice: Wording];

/** How much of a bad row is searched for its cause. */
const SEARCHED_BYTES = 4096;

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

export function toParseError(
  status: number,
  reader: Reader,
  state: ParserState,
  values?: () => string[] | undefined,
): ParseError {
  const { machine } = reader;
  const [code, problem, advice] = explain(
    status,
    machine.report(kernel.FOUND),
    machine.report(kernel.EXPECTED),
    state,
  );
  const isSplit =
    status <= kernel.SURPLUS_FIELD &&
    hasSpacedQuote(reader.unread.subarray(0, machine.report(kernel.ROW_READ) + 1), state);
  return new ParseError({
    code,
    problem,
    advice: isSplit ? TRIM : advice,
    values,
    ...reportedPlace(machine),
  });
}

// Handlers tell the kinds apart by "quote", then "field", then "UTF-8", so no kind holds the word of an earlier one.
const TRIM: Wording = [
  "A space stands before an opening quotation mark, which makes it text. Use ",
  { trimLeadingSpace: true },
  " to drop such spaces.",
];

function explain(status: number, found: number, expected: number, state: ParserState): Explanation {
  const { format, settings } = state;
  const limit = `the limit of ${settings.maxRowBytes} bytes`;
  const raiseLimit = ["raise ", { maxRowBytes: undefined }, "."];
  switch (status) {
    case kernel.UNCLOSED_QUOTE: {
      const noQuoting = format === "tsv" ? { dialect: "plain" } : { quote: false };
      return [
        "unclosed-quote",
        "Unclosed quote",
        ["Close it, or use ", noQuoting, " if quotes are plain text here."],
      ];
    }
    case kernel.STRAY_QUOTE:
      return [
        "stray-quote",
        "Stray quote inside a quoted field",
        ["Double it, or use ", { lazyQuotes: true }, " to keep it as text."],
      ];
    case kernel.BARE_QUOTE:
      return [
        "bare-quote",
        "A quote inside an unquoted field",
        ["Quote the field, or leave out ", { strict: undefined }, " to keep it as text."],
      ];
    case kernel.FIELD_COUNT:
      return [
        "field-count",
        `Expected ${fields(expected)} but found ${found}`,
        ["Mend the row, or use ", { fieldsPerRecord: -1 }, " to allow any number."],
      ];
    case kernel.SURPLUS_FIELD:
      return [
        "field-count",
        `A value lies beyond the ${fields(expected)} of the header`,
        [
          "Put quotation marks around a field that holds a separator, or name every column with ",
          { columns: undefined },
          ".",
        ],
      ];
    case kernel.TOO_MANY_FIELDS:
      return [
        "too-many-fields",
        `A row has more than ${fields(settings.maxFields)}`,
        [`Check that the input is ${format}, or raise `, { maxFields: undefined }, "."],
      ];
    case kernel.INVALID_UTF8:
      return explainBadText(found, state);
    case kernel.ROW_TOO_LONG_IN_QUOTES:
      return [
        "row-too-long",
        `A quote is still open past ${limit} for a row; it opened`,
        ["Close the quote, or ", ...raiseLimit],
      ];
    case kernel.ROW_TOO_LONG:
      return [
        "row-too-long",
        format === "lazyrow"
          ? `A length field of ${found} is past ${limit}`
          : `A row's fields run past ${limit}`,
        [`Check that the input is ${format}, or `, ...raiseLimit],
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

function explainBadText(byte: number, { format, encoding }: ParserState): Explanation {
  if (encoding !== "utf-8") {
    const advice = ["Name the file's encoding with ", { encoding: undefined }, ", or save it as UTF-8."];
    return [
      "invalid-encoding",
      `Invalid ${encoding} text`,
      byte === UNMAPPED ? lacksTable(encoding) : advice,
    ];
  }
  const problem = `Invalid UTF-8 (byte 0x${byte.toString(16).toUpperCase()})`;
  if (format === "record" || format === "lazyrow")
    return [
      "invalid-utf8",
      problem,
      `The ${format} format is always UTF-8: convert the text before writing it.`,
    ];
  return ["invalid-utf8", problem, ["Name the file's encoding, such as ", { encoding: "windows-1252" }, "."]];
}

function lacksTable(encoding: string): string {
  return `This runtime knows only a part of ${encoding}. Read it with readTable, which knows all of it, or save it as UTF-8.`;
}

/** Whether the row that starts `unread` has a field such as ` "x, y"`, which was surely meant as a quoted one. */
function hasSpacedQuote(unread: Uint8Array, { settings, separator }: ParserState): boolean {
  if (settings.quote === kernel.NONE || settings.flags & (kernel.TRIM_LEADING_SPACE | kernel.WHITESPACE))
    return false;
  const quote = String.fromCharCode(settings.quote);
  const text = decodeUtf8(unread.subarray(0, SEARCHED_BYTES));
  let inside = false;
  let fieldStart = 0;
  for (let at = 0; at < text.length; at++) {
    if (text[at] === quote) {
      if (at === fieldStart || text[fieldStart] === quote) inside = !inside;
      else if (/^[ \t]+$/.test(text.slice(fieldStart, at))) return true;
    } else if (inside) continue;
    else if (text[at] === "\n" || text[at] === "\r") break;
    else if (text.startsWith(separator, at)) fieldStart = at + separator.length;
  }
  return false;
}

function fields(count: number): string {
  return count === 1 ? "1 field" : `${count} fields`;
}
