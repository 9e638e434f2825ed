/** What a sheet holds. */
export const MOST_ROWS = 1_048_576;
export const MOST_COLUMNS = 16_384;
export const MOST_CHARACTERS = 32_767;

/** The serial number of 1970-01-01, where a workbook counts its days from 1900 and from 1904. */
export const SERIAL_OF_1970 = { 1900: 25_569, 1904: 24_107 };
/** The serial number of 1900-03-01. Excel counts a 29 February before it, which other programs do not. */
export const FIRST_SOUND_SERIAL = 61;
/** The days from 1970 to the year 10000, where a workbook's dates end. */
export const END_OF_DATES = 2_932_897;

const LETTER_A = 65;

/** The letters of a column that is counted from 0. */
export function lettersOf(column: number): string {
  const last = String.fromCharCode(LETTER_A + (column % 26));
  return column < 26 ? last : lettersOf(Math.floor(column / 26) - 1) + last;
}

/** The column of a reference such as `AB12`, counted from 0, or -1 if it has no letters. */
export function columnOf(reference: string): number {
  let column = 0;
  for (let at = 0; reference.charCodeAt(at) >= LETTER_A && at < 4; at++) {
    column = column * 26 + (reference.charCodeAt(at) & 31);
  }
  return column - 1;
}
