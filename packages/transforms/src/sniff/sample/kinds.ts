/** What a cell looks like. Years and dates stand apart from numbers because they also serve as column names. */
export type CellKind = "empty" | "year" | "date" | "number" | "text";

const MONTH =
  "(?:jan|feb|fév|m[aä]r|a[pbv]r|ma[iy]|ju[nli]|aug|ago|aoû|se[pt]|o[ck]t|nov|d[eéi][cz]|ene)[a-zà-ÿ]{0,7}\\.?";
const TIME =
  "\\d\\d?:\\d\\d(?::\\d\\d(?:[.,]\\d+)?)?(?: ?[ap]m)?(?: ?(?:z|[a-z]{3,4})?(?:[-+]\\d\\d:?\\d{0,2})?)";
const DAYS = [
  "\\d{1,4}([-/.])\\d{1,2}\\1\\d{1,4}",
  "\\d{4}[-/]\\d\\d|\\d\\d?[-/]\\d{4}|\\d{4}[- ]?[qmw]\\d\\d?|q\\d[- ]\\d{4}",
  `(?:[a-zà-ÿ]{3},? )?(?:\\d{1,4}\\.?[-/ ]?${MONTH}(?:[-/ ]?\\d{2,4})?|${MONTH}[-/ ]\\d{1,4}(?:,? \\d{4})?)`,
  "\\d{4}[年년] ?\\d\\d?[月월](?: ?\\d\\d?[日일])?",
];
const CURRENCY = "(?:[$£€¥₹₩₽]|R\\$|EUR|USD|GBP|CHF|PLN|SEK|NOK|DKK|CZK|kr\\.?|zł|円)";

const YEAR = /^(?:19|20)\d\d$/;
const PLAIN_NUMBER = /^-?\d+(?:\.\d+)?$/;
const ISO_DAY = /^\d{4}-\d\d-\d\d(?:[T ]\d\d:\d\d[\d:.Z+-]*)?$/;
/** Too short for a month or a currency, or with a character that no value has. */
const CODE = /^(?:[a-z]\d+|\d+[a-z])$|[_@=]/i;
const NUMBER = new RegExp(
  `^[-+−(]?${CURRENCY}? ?-?[.,]?\\d[\\d.,'’ \\u00a0\\u202f]{0,40}(?:e[-+]?\\d+)?(?:[%)-]|${CURRENCY})?$`,
  "i",
);
const DATE = new RegExp(`^(?:(?:${DAYS.join("|")})(?:(?:t|,? )${TIME})?|${TIME})$`, "i");
const LONGEST_VALUE = 48;

export function kindOf(cell: string | undefined): CellKind {
  const text = cell?.trim();
  if (!text) return "empty";
  if (text.length > LONGEST_VALUE || !/\d/.test(text)) return "text";
  if (PLAIN_NUMBER.test(text)) return YEAR.test(text) ? "year" : "number";
  // The full patterns take long to compile, and most files never need them.
  if (ISO_DAY.test(text)) return "date";
  if (CODE.test(text)) return "text";
  if (DATE.test(text)) return "date";
  return NUMBER.test(text) ? "number" : "text";
}

/** The kind of each of a row's cells, worked out once. */
export function kindsOf(row: {
  readonly cells: string[];
  kinds: CellKind[] | undefined;
}): readonly CellKind[] {
  row.kinds ??= row.cells.map(kindOf);
  return row.kinds;
}

export function isValueKind(kind: CellKind | undefined): boolean {
  return kind === "number" || kind === "date" || kind === "year";
}

/** Whether a cell is a number or a date. */
export function isValue(cell: string | undefined): boolean {
  return isValueKind(kindOf(cell));
}
