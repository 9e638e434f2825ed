// The one place that decides how a column without a type is read. Steps and readers only use the result.
import {
  FITS_PLAIN,
  HAS_OFFSET,
  HAS_TWO_VALUES,
  IS_ISO,
  IS_NULL_WORD,
  IS_TAGGED,
  TIME_AFTER_SPACE,
  TIME_AFTER_T,
} from "../../assembly/cells/contract.js";
import type { ColumnReading } from "../values/reading.js";
import { ANY_DATE, decideDates, isMostlyDates } from "./dates.js";
import { type Finding, type Remark, remarksOnAuto, remarksOnReadings } from "./findings.js";
import { decideNumbers, isMostlyNumbers } from "./numbers.js";
import { having, lacking, type Survey } from "./survey.js";

/** What is known of a column besides its values. */
export interface Clues {
  /** What the values are wanted as. By default they decide that too. */
  wanted?: "number" | "date" | undefined;
  /** The separator of the input, if it is delimited text. */
  separator?: string | undefined;
  /** Texts that the values are compared with. */
  compared?: readonly string[] | undefined;
}

/** How a column is read, and why. */
export interface Decision {
  reading: ColumnReading;
  findings: readonly Finding[];
  /** The values are text: plain numbers, or ISO dates in one form and without an offset. */
  isPlain: boolean;
  /** Some are ISO dates with a time. */
  hasTimes?: boolean;
  /** The first value, nulls aside. */
  first: string | undefined;
}

/** Decides from the first rows. A column that is neither numbers nor dates is a "string". */
export function decideReading(
  survey: Survey,
  column: number,
  { wanted, separator, compared = [] }: Clues = {},
): Decision {
  const kinds = survey.kindsOf(column);
  const values = lacking(kinds, IS_NULL_WORD);
  const isText = having(values, IS_TAGGED).length === 0;
  const first = values[0]?.text;
  if (wanted === "date" || (!wanted && isMostlyDates(kinds, survey.notation.dates !== undefined))) {
    const decision = decideDates(survey, column, separator, compared);
    const iso = having(values, IS_ISO);
    const forms = [TIME_AFTER_T, TIME_AFTER_SPACE].filter((form) => having(iso, form).length > 0);
    const isInOrder = iso.length > 0 && forms.length < 2 && having(iso, HAS_OFFSET).length === 0;
    const isPlain = isText && isInOrder && lacking(having(values, ANY_DATE), IS_ISO).length === 0;
    return { ...decision, first, isPlain, hasTimes: forms.length > 0 };
  }
  if (wanted === "number" || isMostlyNumbers(kinds)) {
    const decision = decideNumbers(survey, column, separator);
    const { type, decimal } = decision.reading;
    const hasNotation = type === "amount" || (decimal !== undefined && needsMark(survey, column, decimal));
    return { ...decision, first, isPlain: isText && !hasNotation };
  }
  return { reading: { type: "string", nulls: survey.notation.nulls }, findings: [], first, isPlain: false };
}

/**
 * Checks the types that "auto" found for the columns of a sample. It gives the indexes of the number columns that
 * must stay strings, because they may mean other numbers, and says which options read the strings.
 */
export function reviewAuto(
  survey: Survey,
  columns: readonly { index: number; name: string; type: string }[],
  separator: string | undefined,
): { doubted: Set<number>; remarks: Remark[] } {
  const doubted = new Set<number>();
  const found = columns.map(({ index, name, type }) => {
    const findings = type === "boolean" ? [] : decideReading(survey, index, { separator }).findings;
    if (type !== "number") return { name, findings };
    const marks = findings.filter(({ code }) => code === "decimal" || code === "two-decimals");
    if (marks.length > 0) doubted.add(index);
    return { name, findings: marks };
  });
  // Only a column that would have been numbers is a surprise as strings.
  const isSure = doubted.size === 0;
  return {
    doubted,
    remarks: remarksOnAuto(found).map((remark) => (isSure ? { ...remark, kind: "guess" } : remark)),
  };
}

/** The doubts about columns that are read with a decimal point, though they hold a number with two readings. */
export function doubtMarks(
  survey: Survey,
  columns: readonly { index: number; key: string }[],
  separator: string | undefined,
): Remark[] {
  const found = columns.map(({ index, key }) => {
    const twofold = having(survey.kindsOf(index), HAS_TWO_VALUES)[0];
    const { reading, findings } = decideNumbers(survey, index, separator);
    const isUnsure =
      reading.decimal === "," ||
      findings.some((finding) => finding.code === "two-decimals" && finding.decimal);
    return {
      name: key,
      findings:
        twofold && isUnsure ? [{ code: "two-decimals", decimal: ".", text: twofold.text } as const] : [],
    };
  });
  return remarksOnReadings(found);
}

function needsMark(survey: Survey, column: number, decimal: string): boolean {
  return survey.kindsOf(column).some(({ fits }) => {
    if (fits === 0 || fits & IS_NULL_WORD) return false;
    return !(fits & FITS_PLAIN) || (decimal === "," && (fits & HAS_TWO_VALUES) !== 0);
  });
}
