// Decides how the dates of a column are written.
import {
  FITS_DATE,
  FITS_DAY_FIRST,
  FITS_MONTH_FIRST,
  FITS_YEAR_FIRST,
  HAS_TWO_VALUES,
  IS_ISO,
  IS_NULL_WORD,
  MAY_BE_CODE,
} from "../../assembly/cells/contract.js";
import type { DateOrder } from "../values/notation.js";
import { dateOf } from "../values/of-text.js";
import type { ColumnReading } from "../values/reading.js";
import type { Finding } from "./findings.js";
import { countOf, having, lacking, type Survey, type ValueKind } from "./survey.js";

const FITS: Record<DateOrder, number> = { dmy: FITS_DAY_FIRST, mdy: FITS_MONTH_FIRST, ymd: FITS_YEAR_FIRST };
const ORDERS = Object.keys(FITS) as DateOrder[];
const ANY_ORDER = FITS_DAY_FIRST | FITS_MONTH_FIRST | FITS_YEAR_FIRST;
/** The bits of a value that is a date in some reading. */
export const ANY_DATE = FITS_DATE | ANY_ORDER;

/** The orders that the columns of each sample prove. */
const tableOrders = new WeakMap<Survey, Set<DateOrder>>();

/** Whether most values of a column are dates. With `takesCodes`, so are those that may be versions, such as 1.2.30. */
export function isMostlyDates(kinds: readonly ValueKind[], takesCodes: boolean): boolean {
  const values = lacking(kinds, IS_NULL_WORD);
  const dates = having(values, ANY_DATE);
  return countOf(takesCodes ? dates : lacking(dates, MAY_BE_CODE)) * 2 > countOf(values);
}

/** The reading of a column whose values are wanted as dates. `compared` are dates that they are compared with. */
export function decideDates(
  survey: Survey,
  column: number,
  separator: string | undefined,
  compared: readonly string[],
): { reading: ColumnReading; findings: Finding[] } {
  const { dates: given, nulls } = survey.notation;
  const kinds = survey.kindsOf(column);
  const ordered = having(kinds, ANY_ORDER);
  const first = having(ordered, HAS_TWO_VALUES)[0] ?? ordered[0];
  if (given || !first) {
    const written = given ? undefined : lacking(having(kinds, FITS_DATE), IS_ISO)[0];
    const findings: Finding[] = written ? [{ code: "dates", dates: undefined, text: written.text }] : [];
    return { reading: { type: "date", dates: given, nulls }, findings };
  }

  let orders = bestOrders(ordered);
  for (const text of compared) orders = narrowed(orders, (order) => !Number.isNaN(dateOf(text, order)));
  if (orders.length > 1) orders = narrowed(orders, (order) => ordersOfTable(survey).has(order));
  // Slashes are the custom in the United States, whose files have no semicolons.
  const isAmerican = first.text.includes("/") && separator !== ";" && orders.includes("mdy");
  const dates = isAmerican ? "mdy" : (orders[0] as DateOrder);
  const other = orders.find((order) => order !== dates);
  const { text } = first;
  const mixed: Finding[] = lacking(ordered, FITS[dates]).length > 0 ? [{ code: "mixed", text }] : [];
  const finding: Finding = other
    ? { code: "two-orders", dates, other, text }
    : { code: "dates", dates, text };
  return { reading: { type: "date", dates, nulls }, findings: [finding, ...mixed] };
}

/** The orders that read the most values. */
function bestOrders(ordered: readonly ValueKind[]): DateOrder[] {
  const counts = ORDERS.map((order) => countOf(having(ordered, FITS[order])));
  const best = ORDERS.filter((_, index) => counts[index] === Math.max(...counts));
  // Where points part a date, hardly anyone writes a short year first.
  return /^\s*\d+\./.test(ordered[0]?.text ?? "") ? narrowed(best, (order) => order !== "ymd") : best;
}

/** The orders that pass a test, or all of them if none does. */
function narrowed(orders: DateOrder[], test: (order: DateOrder) => boolean): DateOrder[] {
  return orders.some(test) ? orders.filter(test) : orders;
}

function ordersOfTable(survey: Survey): Set<DateOrder> {
  let orders = tableOrders.get(survey);
  if (orders) return orders;
  orders = new Set();
  for (const column of survey.related) {
    const kinds = survey.kindsOf(column);
    const best = isMostlyDates(kinds, false) ? bestOrders(having(kinds, ANY_ORDER)) : [];
    if (best.length === 1) orders.add(best[0] as DateOrder);
  }
  tableOrders.set(survey, orders);
  return orders;
}
