// The value kernels, for one text at a time.
import { HAS_TIME, INTEGER, NO_DAY } from "../../assembly/values/contract.js";
import { Machine, Region } from "../machine.js";
import { decodeUtf8 } from "../utf8.js";
import { type DateOrder, type Decimal, decimalCode, orderCode } from "./notation.js";
import { isUnit } from "./units.js";

const encoder = new TextEncoder();

/** What `Number` gives for decimal text. NaN for other text, and for an integer that a double cannot hold. */
export function numberOf(text: string, decimal?: Decimal): number {
  return withText(text, ({ kernels }, at, end) => kernels.readNumber(at, end, decimalCode(decimal)));
}

/** The integer that a text holds, of any size, or undefined. */
export function bigintOf(text: string, decimal?: Decimal): bigint | undefined {
  return withText(text, ({ kernels, bytes }, at, end) => {
    const value = kernels.nearestNumber(at, end, decimalCode(decimal));
    if (!(kernels.numberTraits() & INTEGER)) return undefined;
    if (Number.isSafeInteger(value)) return BigInt(value);
    return BigInt(decodeUtf8(bytes.subarray(end, kernels.writeNumber(at, end, decimalCode(decimal), end))));
  });
}

/** Whether a text is a decimal number, of any size. */
export function isNumeric(text: string, decimal?: Decimal): boolean {
  const code = decimalCode(decimal);
  return !Number.isNaN(withText(text, ({ kernels }, at, end) => kernels.nearestNumber(at, end, code)));
}

/** The value of "true", "false", "t" or "f" in any letter case, or undefined. */
export function booleanOf(text: string): boolean | undefined {
  const value = withText(text, ({ kernels }, at, end) => kernels.readBooleanOrLetter(at, end));
  return value < 0 ? undefined : value === 1;
}

/** The milliseconds since 1970 of a date, in UTC where it has no zone, or NaN. One such as 01/02/03 needs an `order`. */
export function dateOf(text: string, order?: DateOrder): number {
  return withText(text, ({ kernels }, at, end) => kernels.readDate(at, end, orderCode(order)));
}

/**
 * The time that a date stands for: its start as ISO text, and its length in milliseconds. That is a whole year, month
 * or day where the text names no more, and 0 where it has a time. Undefined for other text.
 */
export function periodOf(
  text: string,
  order: DateOrder | undefined,
): { value: string; span: number } | undefined {
  const trimmed = text.trim();
  const isYear = /^\d{4}$/.test(trimmed);
  const whole = isYear ? `${trimmed}-01` : trimmed.replace(/^\d{4}-\d\d-\d\d[T ]\d\d$/, "$&:00");
  const [time, traits] = withText(whole, ({ kernels }, at, end) => [
    kernels.readDate(at, end, orderCode(order)),
    kernels.dateTraits(),
  ]);
  if (Number.isNaN(time)) return undefined;
  const start = new Date(time);
  // ISO text stays as it is, with any digits past the millisecond.
  const value = /^\d{4}-\d\d(-\d\d|$)/.test(whole) ? whole : start.toISOString();
  if (traits & HAS_TIME) return { value, span: 0 };
  if (!(traits & NO_DAY)) return { value, span: 86_400_000 };
  return { value, span: start.setUTCMonth(start.getUTCMonth() + (isYear ? 12 : 1)) - time };
}

/** An amount as the text of a plain number with every digit, and its unit, which may be "". Otherwise undefined. */
export function amountOf(text: string, decimal?: Decimal): { plain: string; unit: string } | undefined {
  return withText(text, ({ kernels, bytes }, at, end) => {
    const code = decimalCode(decimal);
    const textUpTo = (stop: number) => decodeUtf8(bytes.subarray(end, stop));
    if (!Number.isNaN(kernels.nearestNumber(at, end, code)))
      return { plain: textUpTo(kernels.writeNumber(at, end, code, end)), unit: "" };
    const stop = kernels.writeAmount(at, end, code, end);
    if (stop === 0) return undefined;
    const word = new Uint8Array(BigUint64Array.of(kernels.amountUnit()).buffer);
    const unit = decodeUtf8(word.filter((byte) => byte !== 0));
    return unit === "" || isUnit(unit) ? { plain: textUpTo(stop), unit } : undefined;
  });
}

/** What "auto" may make of a text: KIND_NUMBER, KIND_BOOLEAN or KIND_TEXT, and 0 if it is blank. */
export function kindOfText(text: string, decimal?: Decimal): number {
  return withText(text, ({ kernels }, at, end) => kernels.kindOf(at, end, decimalCode(decimal), 0));
}

/** Calls `read` with the text's UTF-8 in a machine, and as much room again after it. */
function withText<T>(text: string, read: (machine: Machine, at: number, end: number) => T): T {
  const machine = Machine.acquire();
  try {
    const at = machine.reserve(new Region(), text.length * 6 + 1);
    const { bytes } = machine;
    let length = 0;
    // For short ASCII text, a loop is several times as fast as the encoder.
    for (; length < text.length && text.charCodeAt(length) < 0x80; length++) {
      bytes[at + length] = text.charCodeAt(length);
    }
    if (length < text.length) length = encoder.encodeInto(text, bytes.subarray(at)).written;
    return read(machine, at, at + length);
  } finally {
    machine.release();
  }
}
