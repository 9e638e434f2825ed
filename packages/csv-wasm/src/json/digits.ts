import { flattenValue } from "./flatten.js";

type Members = Record<string, unknown>;

const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;

/**
 * Makes a function that takes an item of the array in `text`, as `JSON.parse` gave it, and its index. Under each
 * of the keys, it puts the digits as typed in place of an integer that may have been rounded.
 */
export function digitRestorer(
  text: string,
  keys: readonly string[],
  isFlat: boolean,
): (row: unknown, index: number) => void {
  let exactRows: unknown[] | undefined;
  return (row, index) => {
    if (typeof row !== "object" || row === null) return;
    for (const key of keys) {
      const value = (row as Members)[key];
      if (typeof value !== "number" || Math.abs(value) <= Number.MAX_SAFE_INTEGER) continue;
      exactRows ??= JSON.parse(text.replace(STRING_OR_NUMBER, quoteLongInteger)) as unknown[];
      const exact = isFlat ? (flattenValue(exactRows[index]) as { flat: unknown }).flat : exactRows[index];
      (row as Members)[key] = (exact as Members)[key];
    }
  };
}

function quoteLongInteger(token: string): string {
  return /^-?\d{16,}$/.test(token) ? `"${token}"` : token;
}
