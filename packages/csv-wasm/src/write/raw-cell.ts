import { TAG_BIGINT, TAG_DATE, TAG_NESTED } from "../../assembly/contract.js";
import { WriteError } from "../errors.js";

/** A cell that is ready to be written: one of the TAG_ constants, or 0 for text, and the text that follows it. */
export class RawCell {
  constructor(
    readonly tag: number,
    readonly text: string,
  ) {}
}

/**
 * The cell for a bigint or an object. Throws a `WriteError` that names `row` and `field` for a value that has no
 * text, such as a function, a Map or a cycle.
 */
export function cellOf(value: unknown, row: number, field: number): RawCell {
  if (value instanceof RawCell) return value;
  if (typeof value === "bigint") return new RawCell(TAG_BIGINT, String(value));
  let cause: unknown;
  try {
    if (value instanceof Date) return new RawCell(TAG_DATE, value.toISOString());
    const json = jsonWithBigInts(value);
    // An object whose JSON is a string, such as a URL or a decimal, is that string.
    if (json?.startsWith('"')) return new RawCell(0, JSON.parse(json));
    if (json !== undefined && (json !== "{}" || isRecord(value))) return new RawCell(TAG_NESTED, json);
  } catch (error) {
    cause = error;
  }
  const problem = `A field cannot hold ${nameOf(value)}${cause instanceof Error ? ` (${cause.message})` : ""}`;
  const advice = "Turn it into a string first.";
  throw new WriteError({ code: "invalid-item", problem, advice, row, field, cause });
}

/** Whether an object's content is in its keys, unlike that of a Map, a Date or a promise. */
export function isRecord(item: unknown): item is Record<string, unknown> {
  return Object.prototype.toString.call(item) === "[object Object]";
}

/** A throw for each value would cost far more than the slow way does, so this many values take it after one. */
const SLOW_VALUES = 1000;
let slowValuesLeft = 0;
/** Not every runtime has `JSON.rawJSON`, so the digits of a bigint pass as a string, behind a mark that no data holds. */
let mark: { text: string; pattern: RegExp } | undefined;

/** As `JSON.stringify`, but a bigint is written as a number, with all its digits. */
export function jsonWithBigInts(value: unknown): string | undefined {
  if (slowValuesLeft === 0) {
    try {
      return JSON.stringify(value);
    } catch (error) {
      if (!(error instanceof TypeError)) throw error;
      slowValuesLeft = SLOW_VALUES;
    }
  }
  slowValuesLeft--;
  mark ??= newMark();
  const { text, pattern } = mark;
  const json = JSON.stringify(value, (_, item) => (typeof item === "bigint" ? text + item : item));
  return json?.replace(pattern, "$1");
}

/** The text that stands before the digits of a bigint, while it passes through JSON as a string. */
export function bigIntMark(): string {
  mark ??= newMark();
  return mark.text;
}

function newMark(): { text: string; pattern: RegExp } {
  const text = `${crypto.getRandomValues(new Uint32Array(4)).join("-")}:`;
  return { text, pattern: new RegExp(`"${text}(-?\\d+)"`, "g") };
}

function nameOf(value: unknown): string {
  if (typeof value === "function") return "a function";
  if (typeof value !== "object" || value === null) return String(value);
  if (Array.isArray(value)) return "an array";
  const kind = value.constructor?.name;
  return kind && kind !== "Object" ? `an instance of ${kind}` : "an object";
}
