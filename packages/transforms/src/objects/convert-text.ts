import { ParseError } from "@procflow/csv-wasm";
import {
  amountOf,
  type BadValue,
  bigintOf,
  booleanOf,
  dateOf,
  type Notation,
  numberOf,
  showText,
  valueFault,
} from "@procflow/csv-wasm/values";
import type { ColumnType } from "./options.js";
import { type Place, printable } from "./place.js";

/** A column that is not read as a string. */
export interface TypedColumn extends Notation {
  readonly key: string;
  readonly type: Exclude<ColumnType, "string">;
  /** The type is that of "auto". */
  readonly guessed: boolean;
  /** The unit of its amounts, which is the first that `convertText` meets. */
  unit?: string | undefined;
}

/** A text that its column does not take. It becomes an error once its place is known. */
export class Refusal {
  constructor(
    private readonly column: TypedColumn,
    private readonly text: string,
    private readonly cause?: unknown,
  ) {}

  at(place: Place, field?: number): ParseError {
    const { text, cause } = this;
    const { key, type } = this.column;
    const { row, line } = place;
    if (typeof type !== "function") {
      const bad: BadValue = { ...this.column, text, column: key, type };
      return new ParseError({ ...valueFault(bad), row, line, field });
    }
    return new ParseError({
      code: "invalid-value",
      problem: `The function for column ${showText(key)} refused ${showText(text)} (${printable(cause)})`,
      advice: [
        "If it means no value, list it in ",
        { nulls: undefined },
        ". To skip such rows, use ",
        { onError: undefined },
        ".",
      ],
      row,
      line,
      field,
      cause,
    });
  }
}

/** The value of a text that does not mean null, or a `Refusal`. */
export function convertText(column: TypedColumn, text: string): unknown {
  const { type, decimal, dates } = column;
  if (typeof type === "function") {
    try {
      return type(text);
    } catch (error) {
      return new Refusal(column, text, error);
    }
  }
  if (type === "bigint") return bigintOf(text, decimal) ?? new Refusal(column, text);
  if (type === "boolean") return booleanOf(text) ?? new Refusal(column, text);
  if (type === "amount") return convertAmount(column, text);
  const value = type === "date" ? dateOf(text, dates) : numberOf(text, decimal);
  if (Number.isNaN(value)) return new Refusal(column, text);
  return type === "date" ? new Date(value) : value;
}

function convertAmount(column: TypedColumn, text: string): number | Refusal {
  const amount = amountOf(text, column.decimal);
  if (amount?.unit) column.unit ??= amount.unit;
  const value = amount && (!amount.unit || amount.unit === column.unit) ? numberOf(amount.plain) : Number.NaN;
  return Number.isNaN(value) ? new Refusal(column, text) : value;
}
