import { aListOf, oneOf, type Rules } from "@procflow/csv-wasm/options";
import type { DateOrder, Decimal, ValueType } from "@procflow/csv-wasm/values";

/** What a column is read as: a named type, or a function of its text. */
export type ColumnType = ValueType | ((text: string) => unknown);

/** What the `select` option can be. */
export type Selection = readonly string[] | undefined;

/** What the `types` option can be. */
export type Types = { readonly [column: string]: ColumnType | undefined } | "auto" | undefined;

/** The options that choose the columns of objects, and give them types. */
export interface ValueOptions<S extends Selection = Selection> {
  /** The columns to keep, by name, in this order. */
  select?: S;
  /** The type of each named column; the others are strings. "auto" decides from the first 1,000 rows. */
  types?: Types;
  /** The texts that mean null in a column that is not a string; `[""]` by default. */
  nulls?: readonly string[] | undefined;
  /** The decimal mark. Once it is set, the other mark, a space or an apostrophe may group digits in threes. */
  decimal?: Decimal | undefined;
  /** The order of day, month and year in dates such as 15.01.2031 or 1/15/31. */
  dates?: DateOrder | undefined;
}

/** Options from which the type of the objects follows: `select` or `types`, and no schema. */
export type TypingOptions<S extends Selection, Y extends Types> = Omit<ValueOptions<S>, "types"> & {
  // Until it has typed the parameter of a function in `types`, the compiler takes Y to be undefined.
  types?: Y | ([Y] extends [undefined] ? Types : never);
  schema?: undefined;
} & ({ select: unknown } | { types: unknown });

/** The object that `select` and `types` make of a row. */
export type TypedRow<S extends Selection, Y extends Types> = S extends readonly string[]
  ? string extends S[number]
    ? Unselected<Y, Partial<Named<Y>>>
    : { [Key in S[number]]: ValueAt<Y, Key> }
  : Unselected<Y, Named<Y>>;

type Unselected<Y, Known> = Y extends object
  ? string extends keyof Y
    ? Record<string, ValueAt<Y, string>>
    : Known & Record<string, string>
  : Record<string, ValueAt<Y, string>>;

type Named<Y> = { -readonly [Key in keyof Y]-?: ValueOf<Y[Key]> };

type ValueAt<Y, Key extends string> = Y extends "auto"
  ? string | number | boolean | null
  : string extends keyof Y
    ? string | ValueOf<Y[keyof Y]>
    : Key extends keyof Y
      ? ValueOf<Y[Key]>
      : Key extends `${infer Index extends number & keyof Y}`
        ? ValueOf<Y[Index]>
        : string;

type ValueOf<Type> = Type extends (text: string) => infer Value
  ? Value | null
  : Type extends keyof Values
    ? Values[Type] | null
    : string;

interface Values {
  number: number;
  bigint: bigint;
  boolean: boolean;
  date: Date;
  amount: number;
}

const aTypeName = oneOf("string", "number", "bigint", "boolean", "date", "amount");
const names = aListOf("distinct column names", (name) => typeof name === "string");

/** `Boolean("false")` is true, and `Date(text)` is the current time. */
const readsText = (type: unknown) => typeof type === "function" && type !== Boolean && type !== Date;

/** The rules of `ValueOptions`. */
export const valueRules: Rules<ValueOptions> = {
  select: {
    expects: names.expects,
    accepts: (value) =>
      names.accepts(value) && new Set(value as string[]).size === (value as string[]).length,
  },
  types: {
    expects: `"auto", or an object that gives each column a function or ${aTypeName.expects} (for Boolean and Date, write "boolean" and "date")`,
    accepts: (value) =>
      value === "auto" ||
      (Object.prototype.toString.call(value) === "[object Object]" &&
        Object.values(value as object).every(
          (type) => type === undefined || readsText(type) || aTypeName.accepts(type),
        )),
  },
  nulls: {
    expects: "an array of strings",
    accepts: (value) => Array.isArray(value) && value.every((text) => typeof text === "string"),
  },
  decimal: oneOf(".", ","),
  dates: oneOf("dmy", "mdy", "ymd"),
};

/** The columns that `types` names, with their types. */
export function namedTypes(types: Types): Map<string, ColumnType> {
  const entries = typeof types === "object" ? Object.entries(types) : [];
  return new Map(entries.filter((entry): entry is [string, ColumnType] => entry[1] !== undefined));
}
