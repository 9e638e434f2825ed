import { TAG_BIGINT, TAG_BOOLEAN, TAG_DATE, TAG_NUMBER } from "@procflow/csv-wasm/internal";
import type { SchemaElement, TimeUnit } from "hyparquet";
import type { CellList } from "../columns/cell-list.js";
import { DAY_NANOS, dateText, timeText } from "../columns/dates.js";
import { fitsDouble, SAFE_DIGITS, shortestFloat } from "../columns/numbers.js";
import { addBinary, addJson, addText, intervalText, uuidText } from "./byte-values.js";
import { expect } from "./faults.js";
import { logicalTypeOf, UNIT_DIGITS } from "./schema.js";

/** Makes the cell of each stored value of one column. */
export interface ValueReader {
  /** The type of the column, if all its values have the same kind. */
  readonly type: "string" | "number" | "boolean" | "date" | undefined;
  add(cells: CellList, value: never): void;
  /** For byte arrays: the same for a value that lies within `bytes`. */
  addBytes?(cells: CellList, bytes: Uint8Array, start: number, end: number): void;
}

type Integer = number | bigint;

/** The range of a JavaScript `Date`. A date beyond it is text. */
const MOST_DAYS = 100_000_000;
/** Databases store "infinity" as the largest date or time. */
const ENDLESS_DAYS = 2 ** 31 - 1;
const ENDLESS_TIME = 2n ** 63n - 1n;
const DAY_MICROS = BigInt(DAY_NANOS / 1000);
const JULIAN_DAY_OF_1970 = 2_440_588n;

/** Chooses how a column's values are read. `onBadText` hears of text that is not UTF-8. */
export function valueReader(element: SchemaElement, onBadText: () => void): ValueReader {
  const { type } = element;
  const logical = logicalTypeOf(element);
  const isBytes = type === "BYTE_ARRAY" || type === "FIXED_LEN_BYTE_ARRAY";
  const isInteger = type === "INT32" || type === "INT64";
  if (logical?.type === "DECIMAL" && (isBytes || isInteger)) return decimals(logical.scale);

  if (isInteger) {
    if (logical?.type === "DATE") return { type: "date", add: addDay };
    if (logical?.type === "TIMESTAMP") return timestamps(logical.unit, logical.isAdjustedToUTC ? "Z" : "");
    if (logical?.type === "TIME") {
      const nanos = 10 ** (9 - UNIT_DIGITS[logical.unit]);
      return texts((value: Integer) => timeText(Number(value) * nanos));
    }
    if (logical?.type !== "INTEGER" || logical.isSigned) return { type: "number", add: addInteger };
    const bits = type === "INT32" ? 32 : 64;
    return { type: "number", add: (cells, value) => addInteger(cells, BigInt.asUintN(bits, BigInt(value))) };
  }
  if (type === "INT96") return { type: "date", add: addOldTimestamp };
  if (type === "DOUBLE") return { type: "number", add: addFloat };
  if (type === "FLOAT")
    return { type: "number", add: (cells, value) => addFloat(cells, shortestFloat(value)) };
  if (type === "BOOLEAN") {
    return { type: "boolean", add: (cells, value) => cells.add(value ? "true" : "false", TAG_BOOLEAN) };
  }

  switch (logical?.type) {
    case "STRING":
    case "ENUM":
      return byteArrays("string", (cells, bytes, start, end) => {
        if (!addText(cells, bytes, start, end)) onBadText();
      });
    case "JSON":
      return byteArrays(undefined, addJson);
    case "UUID":
      return texts(uuidText);
    case "INTERVAL":
      return texts(intervalText);
    case "FLOAT16":
      return { type: "number", add: (cells, bytes) => addFloat(cells, halfFloatOf(bytes)) };
    default:
      return byteArrays("string", addBinary);
  }
}

function texts(spell: (value: never) => string): ValueReader {
  return { type: "string", add: (cells, value) => cells.add(spell(value)) };
}

function byteArrays(type: ValueReader["type"], addBytes: Required<ValueReader>["addBytes"]): ValueReader {
  return { type, addBytes, add: (cells, bytes: Uint8Array) => addBytes(cells, bytes, 0, bytes.length) };
}

function addInteger(cells: CellList, value: Integer): void {
  const number = Number(value);
  if (!Number.isSafeInteger(number)) {
    cells.add(String(value), TAG_BIGINT);
    return;
  }
  cells.putByte(TAG_NUMBER);
  cells.putInteger(number);
  cells.endCell();
}

function addFloat(cells: CellList, value: number): void {
  if (!Number.isFinite(value)) cells.add(String(value));
  // Its digits would otherwise pass for those of an exact integer.
  else if (Math.abs(value) > Number.MAX_SAFE_INTEGER) cells.add(value.toExponential(), TAG_NUMBER);
  else cells.add(String(value), TAG_NUMBER);
}

function halfFloatOf([low = 0, high = 0]: Uint8Array): number {
  const exponent = (high >> 2) & 31;
  const fraction = (((high & 3) << 8) | low) / 1024;
  const sign = high >> 7 ? -1 : 1;
  if (exponent === 31) return fraction ? Number.NaN : sign * Infinity;
  return sign * (exponent === 0 ? fraction * 2 ** -14 : (1 + fraction) * 2 ** (exponent - 15));
}

function decimals(scale: number): ValueReader {
  expect(scale >= 0 && scale <= 10_000, "a possible scale of decimals");
  return {
    type: "number",
    add(cells, stored: Integer | Uint8Array) {
      const value = typeof stored === "object" ? bigEndianOf(stored) : stored;
      if (scale === 0) return addInteger(cells, value);
      const digits = String(value < 0 ? -value : value).padStart(scale + 1, "0");
      const text = `${value < 0 ? "-" : ""}${digits.slice(0, -scale)}.${digits.slice(-scale)}`;
      cells.add(text, digits.length <= SAFE_DIGITS || fitsDouble(text) ? TAG_NUMBER : TAG_BIGINT);
    },
  };
}

function bigEndianOf(bytes: Uint8Array): bigint {
  let value = 0n;
  for (const byte of bytes) value = (value << 8n) | BigInt(byte);
  return BigInt.asIntN(bytes.length * 8, value);
}

function timestamps(unit: TimeUnit, zone: string): ValueReader {
  const nanos = 10 ** (9 - UNIT_DIGITS[unit]);
  const perDay = BigInt(DAY_NANOS / nanos);
  return {
    type: "date",
    add(cells, stored: Integer) {
      const value = BigInt(stored);
      if (value >= ENDLESS_TIME || value <= -ENDLESS_TIME) addEndless(cells, value);
      else addMoment(cells, Number(value / perDay), Number(value % perDay) * nanos, zone);
    },
  };
}

/** Impala and Spark write a Julian day above the nanoseconds of that day. */
function addOldTimestamp(cells: CellList, value: bigint): void {
  const days = (value >> 64n) - JULIAN_DAY_OF_1970;
  const nanos = BigInt.asIntN(64, value);
  if (nanos >= 0n) addMoment(cells, Number(days), Number(nanos), "");
  else {
    // Spark's microseconds overflow for very late dates, and come right when they overflow again.
    const micros = BigInt.asIntN(64, days * DAY_MICROS + nanos / 1000n);
    addMoment(cells, Number(micros / DAY_MICROS), Number(micros % DAY_MICROS) * 1000, "");
  }
}

function addMoment(cells: CellList, days: number, nanos: number, zone: string): void {
  const carry = Math.floor(nanos / DAY_NANOS);
  addDate(cells, days + carry, `T${timeText(nanos - carry * DAY_NANOS)}${zone}`);
}

function addDay(cells: CellList, days: Integer): void {
  if (days >= ENDLESS_DAYS || days <= -ENDLESS_DAYS) addEndless(cells, days);
  else addDate(cells, Number(days), "");
}

function addDate(cells: CellList, days: number, time: string): void {
  cells.add(dateText(days) + time, Math.abs(days) < MOST_DAYS ? TAG_DATE : undefined);
}

function addEndless(cells: CellList, value: Integer): void {
  cells.add(value < 0 ? "-infinity" : "infinity");
}
