import { DAY_MS, dateText, timeText } from "../columns/dates.js";
import { END_OF_DATES, FIRST_SOUND_SERIAL, SERIAL_OF_1970 } from "./grid.js";

/** What a number stands for. A workbook has no dates, only numbers that their style shows as such. */
export type Look = "number" | "date" | "date and time" | "time" | "duration";

/** The formats that a workbook need not spell out, as ranges of their numbers. The high ones are East Asian and Thai. */
const BUILT_IN: [first: number, last: number, look: Look][] = [
  [14, 17, "date"],
  [18, 21, "time"],
  [22, 22, "date and time"],
  [27, 31, "date"],
  [32, 35, "time"],
  [36, 36, "date"],
  [45, 45, "time"],
  [46, 46, "duration"],
  [47, 47, "time"],
  [50, 58, "date"],
  [71, 74, "date"],
  [75, 76, "time"],
  [77, 77, "date and time"],
  [78, 80, "time"],
  [81, 81, "date"],
];
/** Quoted text, an escaped character, padding, and a colour, a condition or a language in brackets. */
const NOT_A_CODE = /"[^"]*"|[\\_*].|\[(?!(?:h+|m+|s+)\])[^\]]*\]|general/gi;

/** The look of a number format, from its number and its code if the workbook has one. */
export function lookOf(id: number, code: string | undefined): Look {
  if (code === undefined) return BUILT_IN.find(([first, last]) => id >= first && id <= last)?.[2] ?? "number";
  const letters = code.slice(0, 1024).replace(NOT_A_CODE, "");
  if (/\[[hms]/i.test(letters)) return "duration";
  // Beside a digit's place, as in `0.0 m`, a letter is a unit. Only seconds have a fraction.
  if (/[0#?]/.test(letters.replace(/s[.,]0+/gi, "s"))) return "number";
  const hasTime = /[hs]/i.test(letters);
  if (/[dy]/i.test(letters)) return hasTime ? "date and time" : "date";
  if (hasTime) return "time";
  return /m/i.test(letters) ? "date" : "number";
}

/** The ISO text of a number that is shown as a date or a time, to the millisecond, or undefined if it can be none. */
export function spellSerial(
  serial: number,
  look: Exclude<Look, "number">,
  epoch: 1900 | 1904,
): { text: string; isDate: boolean } | undefined {
  const ms = Math.round(serial * DAY_MS);
  const whole = Math.floor(ms / DAY_MS);
  const isEarly = epoch === 1900 && whole >= 0 && whole < FIRST_SOUND_SERIAL;
  const days = whole - SERIAL_OF_1970[epoch] + (isEarly ? 1 : 0);
  if (Math.abs(days) >= END_OF_DATES) return undefined;
  if (look === "duration" || (look === "time" && ms < DAY_MS)) {
    const [hours, rest] = [Math.floor(Math.abs(ms) / 3_600_000), Math.abs(ms) % 3_600_000];
    const text = `${ms < 0 ? "-" : ""}${String(hours).padStart(2, "0")}${timeText(rest * 1e6).slice(2)}`;
    return { text, isDate: false };
  }
  const ofDay = ms - whole * DAY_MS;
  const time = look === "date" && ofDay === 0 ? "" : `T${timeText(ofDay * 1e6)}`;
  if (isEarly && whole === FIRST_SOUND_SERIAL - 1) return { text: `1900-02-29${time}`, isDate: false };
  return { text: dateText(days) + time, isDate: true };
}
