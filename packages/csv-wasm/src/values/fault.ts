import type { Wording } from "../wording.js";
import type { Decimal, ValueType } from "./notation.js";
import { bigintOf, isNumeric } from "./of-text.js";

/** A text that its column's type refuses. */
export interface BadValue {
  text: string;
  column: string;
  type: Exclude<ValueType, "string">;
  decimal?: Decimal | undefined;
  /** The type is that of "auto". */
  guessed?: boolean | undefined;
}

const EXPECTED = {
  number: "a number",
  bigint: "an integer",
  boolean: "true or false",
  date: "a valid ISO 8601 date",
  amount: "an amount",
};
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

function explain({ text, column, type, decimal, guessed }: BadValue): [fault: string, advice: Wording] {
  const retyped = (other: ValueType) => ({ types: { [column]: other } });
  if (guessed) {
    return [
      `does not fit the ${type}s of the first rows`,
      ['Name the types in place of "auto", as in ', retyped("string"), "."],
    ];
  }
  if (type === "number" && isNumeric(text, decimal)) {
    const other = bigintOf(text, decimal) === undefined ? "string" : "bigint";
    return ["has more digits than a number can hold", ["Use ", retyped(other), " to keep them."]];
  }
  const fault = `is not ${EXPECTED[type]}`;
  const fits = (mark: Decimal) =>
    type === "number" ? isNumeric(text, mark) : type === "bigint" && bigintOf(text, mark) !== undefined;
  const ways = ([",", "."] as const)
    .filter(fits)
    .map((mark) => [{ decimal: mark }, ` if the decimal mark is a ${mark === "," ? "comma" : "point"}`]);
  const [first, second] = ways;
  if (first) return [fault, ["Use ", ...first, ...(second ? [", or ", ...second] : []), "."]];
  return [
    fault,
    [
      "If it means no value, list it in ",
      { nulls: undefined },
      ". Otherwise use ",
      retyped("string"),
      ", or skip such rows with ",
      { onError: undefined },
      ".",
    ],
  ];
}
