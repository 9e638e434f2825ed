import type { LogicalType, SchemaElement } from "hyparquet";
import type { Slot } from "../../plan/shape.js";
import { textOf } from "../columns/byte-buffer.js";
import { DAY_MS, momentOf } from "../columns/dates.js";
import type { ColumnWatcher } from "../columns/held-table.js";
import { DATE, kindOfCell, NOT_FINITE, NUMBER, TEXT, textStart, typeOfSlot } from "../columns/kinds.js";
import { exactNumber, fitsDouble, PlainNumber, scaledInteger, shortestFloat } from "../columns/numbers.js";
import { logicalTypeOf, type ParquetNative, UNIT_DIGITS } from "./schema.js";

/** The most digits that the usual readers take in a decimal. */
export const DECIMAL_DIGITS = 38;

const UUID = /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/;

const plain = new PlainNumber();

/** What has been seen of one column's values, which is all that choosing its type needs. */
export class Survey implements ColumnWatcher {
  /** The kinds, joined with OR. */
  kinds = 0;
  /** The lowest and highest integer, or date in milliseconds. */
  lowest: number | bigint = Infinity;
  highest: number | bigint = -Infinity;
  /** The most digits that a number has before and after its point. */
  wholeDigits = 0;
  scale = 0;
  /** Whether every number is written without a point and an exponent. */
  areIntegers = true;
  areFinite = true;
  fitDouble = true;
  fitFloat: boolean;
  hasTime = false;
  hasZone = false;
  /** The most digits of a second that a date has. */
  secondDigits = 0;
  /** For a column that was stored as UUIDs or times: the form of their text, while every value has it. */
  spelling: RegExp | undefined;
  readonly type: string | undefined;
  /** How the column was stored, if it was read from Parquet. */
  readonly stored: SchemaElement | undefined;
  readonly storedAs: LogicalType | undefined;

  constructor(slot: Slot) {
    this.type = typeOfSlot(slot);
    this.stored = (slot.native as ParquetNative | undefined)?.parquet;
    this.storedAs = this.stored && logicalTypeOf(this.stored);
    this.fitFloat = this.stored?.type === "FLOAT";
    if (this.storedAs?.type === "UUID") this.spelling = UUID;
    if (this.storedAs?.type === "TIME") {
      this.spelling = new RegExp(
        `^[0-2]\\d:[0-5]\\d:[0-5]\\d(?:\\.\\d{1,${UNIT_DIGITS[this.storedAs.unit]}})?$`,
      );
    }
  }

  get guess(): number {
    return this.kinds;
  }

  keepText(): void {
    this.kinds |= TEXT;
  }

  see(cells: Uint8Array, start: number, end: number): void {
    const from = textStart(cells, start, end);
    if (from < end && this.spelling?.test(textOf(cells, from, end)) === false) this.spelling = undefined;
    if (from === start && this.kinds & TEXT) return;
    const kind = kindOfCell(cells, start, end, this.type);
    this.kinds |= kind;
    if (kind === DATE) this.seeDate(textOf(cells, from, end));
    else if (kind === NUMBER && plain.read(cells, from, end)) {
      this.seeDigits(plain.wholeDigits, plain.scale, plain.value);
      if (plain.scale > 0) this.areIntegers = false;
      else this.seeBound(plain.value);
    } else if (kind === NUMBER) this.seeNumber(textOf(cells, from, end), from === start && !this.type);
  }

  /** A number is only guessed where a double holds it. */
  private seeNumber(text: string, isGuessed: boolean): void {
    if (NOT_FINITE.test(text)) {
      this.areIntegers = false;
      this.areFinite = false;
      return;
    }
    const exact = exactNumber(text);
    const wholeDigits = exact.digits.length + exact.exponent;
    this.seeDigits(wholeDigits, -exact.exponent, Number(text));
    this.fitDouble &&= isGuessed || fitsDouble(text);
    if (/[.e]/i.test(text) || wholeDigits > DECIMAL_DIGITS) this.areIntegers = false;
    else this.seeBound(scaledInteger(exact, 0));
  }

  private seeDigits(wholeDigits: number, scale: number, value: number): void {
    this.wholeDigits = Math.max(this.wholeDigits, wholeDigits);
    this.scale = Math.max(this.scale, scale);
    this.fitFloat &&= shortestFloat(Math.fround(value)) === value;
  }

  private seeDate(text: string): void {
    const { ms, finer, hasZone } = momentOf(text);
    if (Number.isNaN(ms)) this.kinds |= TEXT;
    this.seeBound(ms);
    this.hasTime ||= ms % DAY_MS !== 0 || finer !== "";
    this.hasZone ||= hasZone;
    this.secondDigits = Math.max(this.secondDigits, 3 + finer.length);
  }

  private seeBound(value: number | bigint): void {
    if (value < this.lowest) this.lowest = value;
    if (value > this.highest) this.highest = value;
  }
}
