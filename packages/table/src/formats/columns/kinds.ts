import {
  FIRST_TAG,
  TAG_BIGINT,
  TAG_BOOLEAN,
  TAG_DATE,
  TAG_NESTED,
  TAG_NUMBER,
} from "@procflow/csv-wasm/internal";
import { dateOf, isNumeric, KIND_BOOLEAN, KIND_NUMBER, kindOfText } from "@procflow/csv-wasm/values";
import type { Slot } from "../../plan/shape.js";
import { textOf } from "./byte-buffer.js";
import { PlainNumber } from "./numbers.js";

// The kinds of values. They are bits, so that those of a column can be joined with OR.
/** A null, or a blank cell in a column that is not text. */
export const NULL = 0;
export const NUMBER = 1;
export const BOOLEAN = 2;
export const TEXT = 4;
export const DATE = 8;
export const NESTED = 16;

const KINDS_OF_TAGS = new Uint8Array(256);
KINDS_OF_TAGS[TAG_NUMBER] = NUMBER;
KINDS_OF_TAGS[TAG_BIGINT] = NUMBER;
KINDS_OF_TAGS[TAG_BOOLEAN] = BOOLEAN;
KINDS_OF_TAGS[TAG_DATE] = DATE;
KINDS_OF_TAGS[TAG_NESTED] = NESTED;

/** How a float that JSON has no number for is spelled in a cell. */
export const NOT_FINITE = /^(?:NaN|-?Infinity)$/;

const plain = new PlainNumber();

/** Where a cell's text starts: after its tag, if it has one. */
export function textStart(cells: Uint8Array, start: number, end: number): number {
  return start < end && (cells[start] as number) >= FIRST_TAG ? start + 1 : start;
}

/** The type of a column's untagged cells. Only those of delimited text have none, and are guessed at. */
export function typeOfSlot({ type, isText }: Slot): string | undefined {
  return type ?? (isText ? undefined : "string");
}

/** The kind of a cell. Without a tag, it is read as the column's `type`, and without that as by "auto". */
export function kindOfCell(cells: Uint8Array, start: number, end: number, type: string | undefined): number {
  if (textStart(cells, start, end) > start) return KINDS_OF_TAGS[cells[start] as number] as number;
  if (type === "string") return TEXT;
  if (start === end) return NULL;
  const isNumberColumn = type === "number" || type === "bigint";
  if ((type === undefined || isNumberColumn) && plain.read(cells, start, end)) return NUMBER;

  const text = textOf(cells, start, end);
  const guess = kindOfText(text);
  if (guess === 0) return NULL;
  if (isNumberColumn) return isNumeric(text) || NOT_FINITE.test(text) ? NUMBER : TEXT;
  if (type === "date") return Number.isNaN(dateOf(text)) ? TEXT : DATE;
  if (guess === KIND_BOOLEAN) return type === undefined || type === "boolean" ? BOOLEAN : TEXT;
  return guess === KIND_NUMBER && type === undefined ? NUMBER : TEXT;
}

/** The value of a cell whose kind is BOOLEAN. */
export function isTrue(cells: Uint8Array, start: number, end: number): boolean {
  return /t/i.test(textOf(cells, textStart(cells, start, end), end));
}
