import { dateOf } from "@procflow/csv-wasm/values";

export const DAY_MS = 86_400_000;
export const DAY_NANOS = DAY_MS * 1e6;

const TIME = /\d[T ]\d\d[\d:]*(?:[.,](\d+))?\s*([Z+-])?/i;
const TWO_DIGITS = Array.from({ length: 100 }, (_, value) => String(value).padStart(2, "0"));

/** What an ISO 8601 text says. One without a zone counts as UTC, so that it never moves. */
export interface Moment {
  /** Since 1970, and NaN if the text is no date. */
  ms: number;
  /** The digits of the second that follow the milliseconds, without zeros at their end. */
  finer: string;
  hasZone: boolean;
}

export function momentOf(text: string): Moment {
  const [, fraction = "", zone] = TIME.exec(text) ?? [];
  const finer = fraction.length > 3 ? fraction.slice(3, 30).replace(/0+$/, "") : "";
  return { ms: dateOf(text), finer, hasZone: zone !== undefined };
}

/** The ISO 8601 date that is so many days after the start of 1970. */
export function dateText(days: number): string {
  // Years start in March here, so that a leap day comes last. The calendar repeats every 146,097 days.
  const era = Math.floor((days + 719_468) / 146_097);
  const dayOfEra = days + 719_468 - era * 146_097;
  const leapDays =
    Math.floor(dayOfEra / 1460) - Math.floor(dayOfEra / 36_524) + Math.floor(dayOfEra / 146_096);
  const yearOfEra = Math.floor((dayOfEra - leapDays) / 365);
  const dayOfYear = dayOfEra - yearOfEra * 365 - Math.floor(yearOfEra / 4) + Math.floor(yearOfEra / 100);
  const fromMarch = Math.floor((dayOfYear * 5 + 2) / 153);
  const day = dayOfYear - Math.floor((fromMarch * 153 + 2) / 5) + 1;
  const year = era * 400 + yearOfEra + (fromMarch >= 10 ? 1 : 0);
  const shownYear =
    year >= 0 && year <= 9999
      ? String(year).padStart(4, "0")
      : (year < 0 ? "-" : "+") + String(Math.abs(year)).padStart(6, "0");
  return `${shownYear}-${TWO_DIGITS[((fromMarch + 2) % 12) + 1]}-${TWO_DIGITS[day]}`;
}

/** Hours, minutes and seconds, and as many groups of three digits as the fraction needs. */
export function timeText(nanos: number): string {
  const fraction = nanos % 1e9;
  const seconds = (nanos - fraction) / 1e9;
  const hours = Math.floor(seconds / 3600);
  const text = `${TWO_DIGITS[hours] ?? hours}:${TWO_DIGITS[Math.floor(seconds / 60) % 60]}:${TWO_DIGITS[seconds % 60]}`;
  if (fraction === 0) return text;
  const digits = fraction % 1e6 === 0 ? 3 : fraction % 1e3 === 0 ? 6 : 9;
  return `${text}.${String(fraction).padStart(9, "0").slice(0, digits)}`;
}
