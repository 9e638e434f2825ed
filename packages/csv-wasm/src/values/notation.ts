import { FIELD_END, ROW_END } from "../../assembly/contract.js";
import {
  DAY_FIRST,
  KIND_BOOLEAN,
  KIND_NUMBER,
  MONTH_FIRST,
  YEAR_FIRST,
} from "../../assembly/values/contract.js";
import { encodeUtf8 } from "../utf8.js";

/** The decimal mark. Where one is named, the other, a space or an apostrophe may group digits in threes. */
export type Decimal = "." | ",";

/** What the text of a column can be read as. */
export type ValueType = "string" | "number" | "bigint" | "boolean" | "date" | "amount";

/** The order of day, month and year in a date such as 01/02/03. */
export type DateOrder = "dmy" | "mdy" | "ymd";

/** "auto" decides from this many rows. */
export const AUTO_ROWS = 1000;

/** Texts that people write where a number is missing. */
export const NULL_WORDS = [
  ...["NA", "N/A", "n/a", "na", "n.a.", "#N/A", "NULL", "null", "Null", "None", "NaN", "nan", "\\N"],
  ...["-", "--", "–", "—", ".", "..", "?"],
];

/** Whether a text is one that people write where a number is missing, such as NA. */
export function isNullWord(text: string): boolean {
  return NULL_WORDS.includes(trimSpaces(text));
}

/** The decimal mark as the kernels take it. */
export function decimalCode(decimal: Decimal | undefined): number {
  return decimal?.charCodeAt(0) ?? 0;
}

/** The order of dates as the kernels take it. */
export function orderCode(order: DateOrder | undefined): number {
  return order ? { dmy: DAY_FIRST, mdy: MONTH_FIRST, ymd: YEAR_FIRST }[order] : 0;
}

/** The texts that mean null, as the kernels take them. */
export function encodeNulls(nulls: readonly string[]): Uint8Array {
  return Uint8Array.from([...nulls.flatMap((text) => [...encodeUtf8(trimSpaces(text)), FIELD_END]), ROW_END]);
}

/** The text without the spaces that may stand around a value. */
export function trimSpaces(text: string): string {
  const isSpace = (index: number) => " \t\n\v\f\r".includes(text[index] as string);
  let start = 0;
  let end = text.length;
  while (start < end && isSpace(start)) start++;
  while (end > start && isSpace(end - 1)) end--;
  return text.slice(start, end);
}

/** The type that "auto" gives a column, from the kinds of its values joined with OR. */
export function typeOfKinds(kinds: number): "number" | "boolean" | "string" {
  if (kinds === KIND_NUMBER) return "number";
  return kinds === KIND_BOOLEAN ? "boolean" : "string";
}
