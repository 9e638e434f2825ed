// Formats spell one value in several ways, such as 2031-02-02 and 2031-02-02T00:00:00.000Z. Keys need just one.
import { FIELD_END, FIRST_TAG, ROW_END } from "../../assembly/contract.js";
import { decodeUtf8 } from "../utf8.js";
import { dateOf } from "../values/of-text.js";

/** What the texts of a key's column are compared as. A text that is no such value is compared as it is. */
export type KeyType = "number" | "date" | "boolean";

/** The type of each column of a key, or undefined for text. */
export type KeyTypes = readonly (KeyType | undefined)[];

const [MINUS, POINT, ZERO, LOWER_A] = [0x2d, 0x2e, 0x30, 0x61];
const DAY_LENGTH = "2031-01-15".length;
const NUMBER = /^([+-]?)(?=\.?\d)(\d*)\.?(\d*)(?:e([+-]?\d{1,3}))?$/i;
const MOMENT = /^(\d{4}-\d\d-\d\d)[T ](\d\d:\d\d)(:\d\d)?(?:\.(\d+))?(?:Z|( ?[+-][\d:]+))?$/i;

interface Form {
  /** A quick test that lets most cells pass without becoming a string. */
  isSettled(cells: Uint8Array, start: number, end: number): boolean;
  /** The one spelling of a value, which is ASCII, or undefined if the text is no such value. */
  spell(text: string): string | undefined;
}

const FORMS: Record<KeyType, Form> = {
  number: { isSettled: isPlainNumber, spell: spellNumber },
  date: {
    isSettled: (cells, start, end) => end - start <= DAY_LENGTH || cells[start + 4] !== MINUS,
    spell: spellMoment,
  },
  boolean: {
    isSettled: (cells, start, end) =>
      end - start > 1 && (cells[end - 1] as number) >= LOWER_A && (cells[start] as number) >= LOWER_A,
    spell: (text) => (/^t(rue)?$/i.test(text) ? "true" : /^f(alse)?$/i.test(text) ? "false" : undefined),
  },
};

/** The keys with each value in its one spelling, or undefined if they are so already. */
export function spellValues(keys: Uint8Array, types: KeyTypes): Uint8Array | undefined {
  const forms = types.map((type) => type && FORMS[type]);
  let cells = keys;
  let output: Uint8Array | undefined;
  let [length, copied] = [0, 0];
  for (let at = 0, column = 0; at < cells.length; column = cells[at++] === ROW_END ? 0 : column + 1) {
    const first = cells[at] as number;
    const start = first >= FIRST_TAG && first < FIELD_END ? at + 1 : at;
    for (at = start; (cells[at] as number) < FIELD_END; ) at++;
    const form = forms[column];
    if (!form || at === start || form.isSettled(cells, start, at)) continue;
    // Reading a date may grow the memory that `keys` is a view of.
    if (cells === keys) cells = keys.slice();
    const text = form.spell(decodeUtf8(cells.subarray(start, at)));
    if (text === undefined) continue;
    const needed = length + text.length + cells.length - copied;
    if (!output || output.length < needed) {
      const larger = new Uint8Array(needed * 2);
      if (output) larger.set(output);
      output = larger;
    }
    while (copied < start) output[length++] = cells[copied++] as number;
    for (let index = 0; index < text.length; index++) output[length++] = text.charCodeAt(index);
    copied = at;
  }
  output?.set(cells.subarray(copied), length);
  return output?.subarray(0, length + cells.length - copied);
}

/** Whether a text is digits and perhaps a point, without a zero that could be left out. */
function isPlainNumber(cells: Uint8Array, start: number, end: number): boolean {
  const first = cells[start] === MINUS ? start + 1 : start;
  if (cells[first] === POINT) return false;
  if (cells[first] === ZERO && cells[first + 1] !== POINT) return end - start === 1;
  let hasPoint = false;
  for (let at = first; at < end; at++) {
    if (cells[at] === POINT) hasPoint = true;
    else if (((cells[at] as number) - ZERO) >>> 0 > 9) return false;
  }
  return !hasPoint || (cells[end - 1] as number) > ZERO;
}

/** With every digit that counts, and without an exponent. */
function spellNumber(text: string): string | undefined {
  const [, sign, whole, fraction = "", exponent = 0] = NUMBER.exec(text) ?? [];
  if (whole === undefined) return undefined;
  const point = whole.length + Number(exponent);
  const digits = "0".repeat(Math.max(0, -point)) + (whole + fraction).padEnd(point, "0");
  const before = digits.slice(0, Math.max(0, point)).replace(/^0+/, "") || "0";
  const plain = before + fractionOf(digits.slice(Math.max(0, point)));
  return sign === "-" && plain !== "0" ? `-${plain}` : plain;
}

/** In UTC and without a zone. Midnight is the day alone. */
function spellMoment(text: string): string | undefined {
  const [, day, minutes, seconds = ":00", fraction = "", offset] = MOMENT.exec(text) ?? [];
  if (day === undefined) return undefined;
  let whole = `${day}T${minutes}${seconds}`;
  if (offset) {
    const time = dateOf(whole + offset.trim());
    if (Number.isNaN(time)) return undefined;
    whole = new Date(time).toISOString().slice(0, -".000Z".length);
  }
  const rest = fractionOf(fraction);
  return rest === "" && whole.endsWith("T00:00:00") ? whole.slice(0, -"T00:00:00".length) : whole + rest;
}

/** A point and these digits without their last zeros, or nothing if all are zeros. */
function fractionOf(digits: string): string {
  let end = digits.length;
  while (digits[end - 1] === "0") end--;
  return end === 0 ? "" : `.${digits.slice(0, end)}`;
}
