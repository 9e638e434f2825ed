import type { SchemaElement, TimeUnit } from "hyparquet";
import { textOf } from "../columns/byte-buffer.js";
import { DAY_MS, momentOf } from "../columns/dates.js";
import { BOOLEAN, DATE, isTrue, NESTED, NUMBER, TEXT } from "../columns/kinds.js";
import { exactNumber, PlainNumber, scaledInteger } from "../columns/numbers.js";
import { UNIT_DIGITS } from "./schema.js";
import { DECIMAL_DIGITS, type Survey } from "./survey.js";

/** The Parquet type of a column, and how a cell becomes one of its values. */
export interface ColumnType {
  readonly element: Omit<SchemaElement, "name">;
  /** Gives the stored value of a cell's text. Byte arrays have none. */
  readonly parse?: (cells: Uint8Array, start: number, end: number) => number | bigint | boolean;
}

export const STRING_TYPE: ColumnType = {
  element: { type: "BYTE_ARRAY", converted_type: "UTF8", logical_type: { type: "STRING" } },
};
export const BINARY_TYPE: ColumnType = { element: { type: "BYTE_ARRAY" } };
export const JSON_TYPE: ColumnType = {
  element: { type: "BYTE_ARRAY", converted_type: "JSON", logical_type: { type: "JSON" } },
};
const DECLARED_KINDS: Partial<Record<string, number>> = {
  number: NUMBER,
  bigint: NUMBER,
  amount: NUMBER,
  boolean: BOOLEAN,
  date: DATE,
};
/** Nanoseconds in 64 bits reach this many milliseconds to each side of 1970. */
const NANOS_RANGE_MS = 9_223_372_036_853;

const plain = new PlainNumber();

/** The type that holds every value that was seen. A column that was read from Parquet keeps its type if it can. */
export function chooseType(survey: Survey): ColumnType {
  const kinds = survey.kinds || (DECLARED_KINDS[survey.type ?? ""] ?? TEXT);
  if (kinds & NESTED) return JSON_TYPE;
  if (kinds === BOOLEAN) return { element: { type: "BOOLEAN" }, parse: isTrue };
  if (kinds === NUMBER) return numberType(survey) ?? STRING_TYPE;
  if (kinds === DATE) return dateType(survey) ?? STRING_TYPE;
  return (kinds === TEXT && formerTextType(survey)) || STRING_TYPE;
}

/** UUIDs, times and binary values are read as text, and are written back as what they were. */
function formerTextType({ stored, storedAs, spelling }: Survey): ColumnType | undefined {
  if (!storedAs && stored?.type?.endsWith("BYTE_ARRAY")) return BINARY_TYPE;
  if (!spelling || !stored) return undefined;
  const { type, type_length, converted_type } = stored;
  const element = { type, type_length, converted_type, logical_type: storedAs };
  if (storedAs?.type !== "TIME") {
    return { element, parse: (...cell) => BigInt(`0x${textOf(...cell).replaceAll("-", "")}`) };
  }
  const digits = UNIT_DIGITS[storedAs.unit];
  return {
    element,
    parse(...cell) {
      const [hours, minutes, seconds, fraction = ""] = textOf(...cell).split(/[:.]/);
      const whole = (Number(hours) * 60 + Number(minutes)) * 60 + Number(seconds);
      const value = whole * 10 ** digits + Number(fraction.padEnd(digits, "0"));
      return type === "INT64" ? BigInt(value) : value;
    },
  };
}

function numberType(survey: Survey): ColumnType | undefined {
  const { stored, storedAs, wholeDigits, scale, areFinite, fitDouble } = survey;
  if (storedAs?.type === "DECIMAL" && areFinite && scale <= storedAs.scale) {
    if (wholeDigits + storedAs.scale <= storedAs.precision)
      return decimals(storedAs.precision, storedAs.scale);
  }
  if (survey.fitFloat && fitDouble) return { element: { type: "FLOAT" }, parse: doubleOf };
  const wasFloat = stored?.type === "DOUBLE" || stored?.type === "FLOAT";
  if (survey.areIntegers && !(wasFloat && fitDouble)) {
    const type = integerType(survey);
    if (type) return type;
  } else if (fitDouble) return { element: { type: "DOUBLE" }, parse: doubleOf };
  return areFinite && wholeDigits + scale <= DECIMAL_DIGITS ? decimals(DECIMAL_DIGITS, scale) : undefined;
}

function integerType({ stored, storedAs, lowest, highest }: Survey): ColumnType | undefined {
  const former =
    storedAs?.type === "INTEGER"
      ? storedAs
      : { bitWidth: stored?.type === "INT32" ? 32 : 64, isSigned: true };
  const choices = [former, { bitWidth: 64, isSigned: true }, { bitWidth: 64, isSigned: false }];
  const choice = choices.find(({ bitWidth, isSigned }) =>
    isSigned
      ? lowest >= -(2 ** (bitWidth - 1)) && highest < 2 ** (bitWidth - 1)
      : lowest >= 0 && highest < 2 ** bitWidth,
  );
  if (!choice) return undefined;
  const { bitWidth, isSigned } = choice;
  const element: ColumnType["element"] = {
    type: bitWidth > 32 ? "INT64" : "INT32",
    converted_type: `${isSigned ? "" : "U"}INT_${bitWidth}` as SchemaElement["converted_type"],
  };
  return { element, parse: bitWidth > 32 ? scaledBy(0) : doubleOf };
}

function decimals(precision: number, scale: number): ColumnType {
  const bytes = Math.ceil((precision * Math.log2(10) + 1) / 8);
  const storage: ColumnType["element"] =
    precision <= 18 ? { type: "INT64" } : { type: "FIXED_LEN_BYTE_ARRAY", type_length: bytes };
  return {
    element: {
      ...storage,
      converted_type: "DECIMAL",
      precision,
      scale,
      logical_type: { type: "DECIMAL", precision, scale },
    },
    parse: scaledBy(scale),
  };
}

function dateType({ stored, storedAs, ...seen }: Survey): ColumnType | undefined {
  const former = storedAs?.type === "TIMESTAMP" ? storedAs : undefined;
  if (!seen.hasTime && !former && stored?.type !== "INT96") {
    return {
      element: { type: "INT32", converted_type: "DATE", logical_type: { type: "DATE" } },
      parse: (cells, start, end) => momentOf(textOf(cells, start, end)).ms / DAY_MS,
    };
  }
  const fitsNanos = seen.lowest > -NANOS_RANGE_MS && seen.highest < NANOS_RANGE_MS;
  const units: TimeUnit[] = [former?.unit ?? "MICROS", "MICROS", "NANOS"];
  const unit = units.find(
    (name) => seen.secondDigits <= UNIT_DIGITS[name] && (name !== "NANOS" || fitsNanos),
  );
  if (!unit) return undefined;
  const isAdjustedToUTC = seen.hasZone || (former?.isAdjustedToUTC ?? false);
  const digits = UNIT_DIGITS[unit] - 3;
  const perMs = 10n ** BigInt(digits);
  return {
    element: {
      type: "INT64",
      converted_type: isAdjustedToUTC && unit !== "NANOS" ? `TIMESTAMP_${unit}` : undefined,
      logical_type: { type: "TIMESTAMP", unit, isAdjustedToUTC },
    },
    parse(cells, start, end) {
      const { ms, finer } = momentOf(textOf(cells, start, end));
      return BigInt(ms) * perMs + (finer ? BigInt(finer.padEnd(digits, "0")) : 0n);
    },
  };
}

function doubleOf(cells: Uint8Array, start: number, end: number): number {
  return plain.read(cells, start, end) ? plain.value : Number(textOf(cells, start, end));
}

function scaledBy(scale: number): ColumnType["parse"] {
  return (cells, start, end) =>
    scale === 0 && plain.read(cells, start, end)
      ? BigInt(plain.value)
      : scaledInteger(exactNumber(textOf(cells, start, end)), scale);
}
