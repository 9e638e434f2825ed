// Decides how the numbers and amounts of a column are written.
import {
  FITS_COMMA,
  FITS_PLAIN,
  FITS_POINT,
  HAS_TWO_VALUES,
  IS_AMOUNT,
  IS_NULL_WORD,
  MAY_BE_CODE,
} from "../../assembly/cells/contract.js";
import { type Decimal, trimSpaces } from "../values/notation.js";
import type { ColumnReading } from "../values/reading.js";
import type { Finding } from "./findings.js";
import { countOf, having, lacking, type Survey, type ValueKind } from "./survey.js";

const ANY_MARK = FITS_POINT | FITS_COMMA;
/** Where these are the currency, a comma between digits groups them. */
const POINT_UNITS = /^(?:(?:US|A|AU|C|CA|NZ|HK|S)?\$|[£¥₹￥円元원₩]|USD|GBP|JPY|CNY|INR|AUD)$/;

/** The decimal marks that the columns of each sample prove. */
const tableMarks = new WeakMap<Survey, Set<Decimal>>();

/** Whether most values of a column are numbers or amounts, in any notation. */
export function isMostlyNumbers(kinds: readonly ValueKind[]): boolean {
  const values = lacking(kinds, IS_NULL_WORD | MAY_BE_CODE);
  return countOf(having(values, ANY_MARK)) * 2 > countOf(values);
}

/** The reading of a column whose values are wanted as numbers. `separator` is that of the input, if it is text. */
export function decideNumbers(
  survey: Survey,
  column: number,
  separator: string | undefined,
): { reading: ColumnReading; findings: Finding[] } {
  const { decimal: given, nulls } = survey.notation;
  const kinds = survey.kindsOf(column);
  const findings: Finding[] = [];
  if (!isMostlyNumbers(kinds)) return { reading: { type: "number", decimal: given, nulls }, findings };

  const numbers = having(kinds, ANY_MARK);
  const amounts = having(numbers, IS_AMOUNT);
  const first = amounts.find(({ unit }) => unit) ?? amounts[0];
  const other = amounts.find(({ unit }) => unit && unit !== first?.unit);
  if (first && other) findings.push({ text: first.text, code: "two-units", other: other.text });
  else if (first) findings.push({ text: first.text, code: "amounts", unit: first.unit });
  const unit = other ? undefined : first?.unit;
  const decimal =
    given ?? decideMark(survey, other ? lacking(numbers, IS_AMOUNT) : numbers, unit, separator, findings);

  if (provenMarks(numbers).size > 1) findings.push({ code: "mixed", text: (numbers[0] as ValueKind).text });

  const words = having(kinds, IS_NULL_WORD);
  if (words[0] && countOf(words) + countOf(numbers) === countOf(kinds)) {
    const all = [...(nulls ?? [""]), ...words.map(({ text }) => trimSpaces(text))];
    findings.push({ text: words[0].text, code: "nulls", nulls: [...new Set(all)] });
  }
  return { reading: { type: unit === undefined ? "number" : "amount", decimal, unit, nulls }, findings };
}

function decideMark(
  survey: Survey,
  numbers: readonly ValueKind[],
  unit: string | undefined,
  separator: string | undefined,
  findings: Finding[],
): Decimal | undefined {
  const own = provenMarks(numbers);
  if (own.size > 1) return undefined;
  const twofold = having(numbers, HAS_TWO_VALUES)[0];
  // Other columns can only matter where they may have a decimal comma, or this one has a value with two readings.
  const marks = own.size > 0 || !(twofold || survey.hasCommas) ? own : marksOfTable(survey);
  const [mark] = marks.size === 1 ? marks : [];
  const unusual = lacking(numbers, FITS_PLAIN | IS_AMOUNT)[0];
  if (mark === ",") {
    const shown = lacking(numbers, FITS_POINT)[0] ?? twofold ?? unusual;
    if (shown) findings.push({ text: shown.text, code: "decimal", decimal: mark });
    return mark;
  }
  if (twofold && !mark) {
    const hasComma = having(numbers, HAS_TWO_VALUES).find(({ text }) => text.includes(","));
    const isUsual = unit !== undefined && POINT_UNITS.test(unit);
    const isOdd = !isUsual && (hasComma !== undefined || (unit !== undefined && unit !== "%" && unit !== ""));
    if (separator === ";" || marks.size > 1 || isOdd) {
      const decimal = hasComma && unit === undefined ? undefined : ".";
      findings.push({ text: (hasComma ?? twofold).text, code: "two-decimals", decimal });
    }
    return undefined;
  }
  // Digits that are grouped by an apostrophe need a mark too, though either would do.
  const grouped = mark ? unusual : lacking(numbers, FITS_PLAIN | IS_AMOUNT | MAY_BE_CODE)[0];
  if (!grouped) return undefined;
  if (unit === undefined) findings.push({ text: grouped.text, code: "decimal", decimal: "." });
  return ".";
}

/** The marks without which some value is no number. */
function provenMarks(numbers: readonly ValueKind[]): Set<Decimal> {
  const sure = lacking(numbers, MAY_BE_CODE);
  const marks = new Set<Decimal>();
  if (lacking(sure, FITS_POINT).length > 0) marks.add(",");
  if (lacking(sure, FITS_COMMA).length > 0) marks.add(".");
  return marks;
}

/** The marks that are proven by columns which hold nothing but numbers. */
function marksOfTable(survey: Survey): Set<Decimal> {
  let marks = tableMarks.get(survey);
  if (marks) return marks;
  marks = new Set();
  for (const column of survey.related) {
    const values = lacking(survey.kindsOf(column), IS_NULL_WORD);
    if (lacking(values, ANY_MARK).length === 0) for (const mark of provenMarks(values)) marks.add(mark);
  }
  tableMarks.set(survey, marks);
  return marks;
}
