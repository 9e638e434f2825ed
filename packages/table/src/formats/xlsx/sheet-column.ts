import type { Slot } from "../../plan/shape.js";
import { textOf } from "../columns/byte-buffer.js";
import { DAY_MS, momentOf } from "../columns/dates.js";
import type { ColumnWatcher } from "../columns/held-table.js";
import {
  BOOLEAN,
  DATE,
  isTrue,
  kindOfCell,
  NESTED,
  NULL,
  NUMBER,
  TEXT,
  textStart,
  typeOfSlot,
} from "../columns/kinds.js";
import { fitsDouble, PlainNumber } from "../columns/numbers.js";
import { STYLES } from "./fixed-parts.js";
import { END_OF_DATES, FIRST_SOUND_SERIAL, MOST_CHARACTERS, SERIAL_OF_1970 } from "./grid.js";

/** What `valueOf` gives for a cell that goes among the workbook's strings. */
export const AS_STRING = Symbol("string");

const WIDEST = 60;
/** The general format shows an integer of more digits with an exponent. */
const GENERAL_DIGITS = 11;
/** Spreadsheets show and edit only 15 digits. */
const LONG_INTEGER = /^\s*[+-]?\d{16,}\s*$/;
const DATE_WIDTHS = { [STYLES.date]: 10, [STYLES.seconds]: 19, [STYLES.milliseconds]: 23 };

const plain = new PlainNumber();

/** One column of a sheet that is being written. It first sees all its cells, and then says how each is stored. */
export class SheetColumn implements ColumnWatcher {
  /** Whether a number or a date is written as text, since the sheet would not hold it exactly. */
  hasInexact = false;
  private readonly type: string | undefined;
  /** The kinds of the cells that are guessed at, joined with OR. */
  guess = NULL;
  /** The same for the other cells. */
  private known = NULL;
  private dateStyle = 0;
  private longest: number;

  constructor(
    slot: Slot,
    name: string,
    private readonly checkLength: (text: string, row: number) => void,
  ) {
    this.type = typeOfSlot(slot);
    // The header is bold.
    this.longest = Math.ceil(name.length * 1.1);
  }

  /** In characters. */
  get width(): number {
    return Math.min(WIDEST, Math.max(6, this.longest, DATE_WIDTHS[this.dateStyle] ?? 0) + 2);
  }

  /** If not, `valueOf` never gives `AS_STRING`. */
  get mayHaveStrings(): boolean {
    return this.hasInexact || (this.known & (TEXT | NESTED)) !== 0 || !this.isGuessSound;
  }

  /** Whether the cells without a tag are all numbers or all booleans. */
  private get isGuessSound(): boolean {
    return this.guess === NUMBER || this.guess === BOOLEAN || this.guess === NULL;
  }

  keepText(): void {
    this.guess |= TEXT;
  }

  see(cells: Uint8Array, start: number, end: number, row: number): void {
    const from = textStart(cells, start, end);
    if (end - from > MOST_CHARACTERS) this.checkLength(textOf(cells, from, end), row);
    const isGuess = from === start && this.type === undefined;
    const kind = isGuess && this.guess & TEXT ? TEXT : kindOfCell(cells, start, end, this.type);
    if (isGuess) this.guess |= kind;
    else this.known |= kind;
    if (kind === NUMBER && !plain.read(cells, from, end)) {
      const text = textOf(cells, from, end);
      // A number is only guessed where a double holds it.
      if (!isGuess) this.hasInexact ||= !fitsSheet(text);
      else if (LONG_INTEGER.test(text)) this.guess |= TEXT;
    }
    if (kind === DATE) {
      const ms = exactTime(textOf(cells, from, end));
      if (ms !== undefined) {
        const style =
          ms % DAY_MS === 0 ? STYLES.date : ms % 1000 === 0 ? STYLES.seconds : STYLES.milliseconds;
        this.dateStyle = Math.max(this.dateStyle, style);
        return;
      }
      this.hasInexact = true;
    }
    if (end - from > this.longest && this.longest < WIDEST) {
      this.longest = Math.max(this.longest, widthOf(cells, from, Math.min(end, from + WIDEST * 3)));
    }
  }

  /** The XML of a cell after its reference, `AS_STRING`, or undefined for a cell that is left out. */
  valueOf(cells: Uint8Array, start: number, end: number): string | typeof AS_STRING | undefined {
    const from = textStart(cells, start, end);
    if (from === end) return undefined;
    const kind = kindOfCell(cells, start, end, this.type ?? (this.isGuessSound ? undefined : "string"));
    if (kind === NULL) return undefined;
    if (kind === BOOLEAN) return ` t="b"><v>${isTrue(cells, start, end) ? 1 : 0}</v></c>`;
    if (kind !== NUMBER && kind !== DATE) return AS_STRING;
    const text = textOf(cells, from, end);
    if (kind === DATE) {
      const ms = exactTime(text);
      if (ms === undefined) return AS_STRING;
      return ` s="${this.dateStyle}"><v>${ms / DAY_MS + SERIAL_OF_1970[1900]}</v></c>`;
    }
    if (!plain.read(cells, from, end))
      return !this.hasInexact || fitsSheet(text) ? `><v>${Number(text)}</v></c>` : AS_STRING;
    const isLong = plain.scale === 0 && plain.wholeDigits > GENERAL_DIGITS;
    return `${isLong ? ` s="${STYLES.longInteger}"` : ""}><v>${text}</v></c>`;
  }
}

function fitsSheet(number: string): boolean {
  return !LONG_INTEGER.test(number) && fitsDouble(number);
}

/** The milliseconds of a date, if every spreadsheet program reads it alike and in full. */
function exactTime(text: string): number | undefined {
  const { ms, finer } = momentOf(text);
  const days = ms / DAY_MS;
  return finer === "" && days >= FIRST_SOUND_SERIAL - SERIAL_OF_1970[1900] && days < END_OF_DATES
    ? ms
    : undefined;
}

/** A character of three or four bytes is most often a wide one. */
function widthOf(bytes: Uint8Array, start: number, end: number): number {
  let width = 0;
  for (let at = start; at < end; at++) {
    const byte = bytes[at] as number;
    width += byte >= 0xe3 ? 2 : byte < 0x80 || byte >= 0xc0 ? 1 : 0;
  }
  return width;
}
