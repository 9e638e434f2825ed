import type { Setting, Wording } from "../wording.js";
import { type DateOrder, type Decimal, NULL_WORDS, trimSpaces, type ValueType } from "./notation.js";
import { amountOf, bigintOf, dateOf, isNumeric } from "./of-text.js";

/** A text that its column's type refuses. */
export interface BadValue {
  text: string;
  column: string;
  type: Exclude<ValueType, "string">;
  decimal?: Decimal | undefined;
  dates?: DateOrder | undefined;
  /** The unit of the column's other amounts. */
  unit?: string | undefined;
  nulls?: readonly string[] | undefined;
  /** The type is that of "auto". */
  guessed?: boolean | undefined;
}

type Advice = (string | Setting)[];

const EXPECTED = {
  number: "a number",
  bigint: "an integer",
  boolean: "true or false",
  date: "a valid date",
  amount: "an amount",
};
const ORDERS = { dmy: "the day comes first", mdy: "the month comes first", ymd: "the year comes first" };
const SHOWN_LENGTH = 40;

/** Words the error for a bad value. With a place, the result makes a `ParseError`. */
export function valueFault(bad: BadValue): { code: "invalid-value"; problem: string; advice: Wording } {
  const [fault, advice] = explain(bad);
  const problem = `The value ${showText(bad.text)} in column ${showText(bad.column)} ${fault}`;
  return { code: "invalid-value", problem, advice };
}

/** A user's text for a message: quoted, cut short, and with nothing that could drive a terminal. */
export function showText(text: string, limit = SHOWN_LENGTH): string {
  return JSON.stringify(text.length > limit ? `${text.slice(0, limit)}…` : text).replace(
    /[\p{Cc}\p{Bidi_Control}\ufeff]/gu,
    (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** Names the type or option that reads a refused text, if there is one. */
export function adviseReading(bad: BadValue): Advice | undefined {
  const { text, type, nulls = [""] } = bad;
  const word = trimSpaces(text);
  if (word === "" ? !nulls.includes("") : NULL_WORDS.includes(word))
    return ["Use ", { nulls: [...nulls, word] }, " if it means no value."];
  if (type === "boolean") return undefined;
  return type === "date" ? adviseOrder(bad) : (adviseMark(bad) ?? adviseType(bad));
}

function explain(bad: BadValue): [fault: string, advice: Wording] {
  const { text, column, type, decimal, unit, guessed } = bad;
  const retyped = (other: ValueType) => ({ types: { [column]: other } });
  if (guessed) {
    return [
      `does not fit the ${type}s of the first rows`,
      ['Name the types in place of "auto", as in ', retyped("string"), "."],
    ];
  }
  const amount = type === "amount" ? amountOf(text, decimal) : undefined;
  if (amount?.unit && unit && amount.unit !== unit) {
    return [
      `is in ${showText(amount.unit)}, but the amounts before it are in ${showText(unit)}`,
      ["Use ", retyped("string"), " to keep each value with its unit."],
    ];
  }
  if (amount || (type === "number" && isNumeric(text, decimal))) {
    const other = bigintOf(text, decimal) === undefined ? "string" : "bigint";
    return ["has more digits than a number can hold", ["Use ", retyped(other), " to keep them."]];
  }
  const advice = adviseReading(bad) ?? [
    "If it means no value, list it in ",
    { nulls: undefined },
    ". Otherwise use ",
    retyped("string"),
    ", or skip such rows with ",
    { onError: undefined },
    ".",
  ];
  return [`is not ${EXPECTED[type]}`, advice];
}

function adviseMark({ text, type, decimal }: BadValue): Advice | undefined {
  const fits = (mark: Decimal) => {
    if (type === "amount") return amountOf(text, mark) !== undefined;
    return type === "number" ? isNumeric(text, mark) : bigintOf(text, mark) !== undefined;
  };
  const marks = ([",", "."] as const).filter((mark) => mark !== decimal && fits(mark));
  return either(
    marks.map((mark) => [{ decimal: mark }, ` if the decimal mark is a ${mark === "," ? "comma" : "point"}`]),
  );
}

function adviseType({ text, column, type, decimal }: BadValue): Advice | undefined {
  const retyped = (other: ValueType) => ({ types: { [column]: other } });
  if (type === "bigint" && isNumeric(text, decimal))
    return ["Use ", retyped("number"), " to read fractions."];
  if (type === "amount") return undefined;
  if (amountOf(text, decimal)) return ["Use ", retyped("amount"), " to read it."];
  const mark = decimal === "," ? "." : ",";
  return amountOf(text, mark) && ["Use ", { ...retyped("amount"), decimal: mark }, " to read it."];
}

function adviseOrder({ text, dates }: BadValue): Advice | undefined {
  const orders = (["dmy", "mdy", "ymd"] as const).filter(
    (order) => order !== dates && !Number.isNaN(dateOf(text, order)),
  );
  return either(orders.map((order) => [{ dates: order }, ` if ${ORDERS[order]}`]));
}

function either(ways: readonly Advice[]): Advice | undefined {
  if (ways.length === 0) return undefined;
  return ["Use ", ...ways.flatMap((way, index) => (index === 0 ? way : [", or ", ...way])), "."];
}
