import { showText } from "../values/fault.js";
import type { DateOrder, Decimal } from "../values/notation.js";
import type { Setting, Wording } from "../wording.js";

/** Something that the first rows showed about a column. `text` is a value that shows it. */
export type Finding = { text: string } & (
  | { code: "decimal" | "two-decimals"; decimal: Decimal | undefined }
  | { code: "amounts"; unit: string }
  | { code: "two-units"; other: string }
  | { code: "dates"; dates: DateOrder | undefined }
  | { code: "two-orders"; dates: DateOrder; other: DateOrder }
  /** Some values need one decimal mark or order of dates, and some another. */
  | { code: "mixed" }
  | { code: "nulls"; nulls: readonly string[] }
);

/** The findings about one column. */
export interface ColumnFindings {
  name: string;
  findings: readonly Finding[];
}

/** What a notice is made of. */
export interface Remark {
  kind: "guess" | "doubt";
  code: string;
  wording: Wording;
}

const ORDERS = { dmy: "the day first", mdy: "the month first", ymd: "the year first" };
const NAMED_COLUMNS = 4;

/** Says how a step reads columns that have no type. Columns with the same finding share a remark. */
export function remarksOnReadings(columns: readonly ColumnFindings[]): Remark[] {
  return remarks(columns, (finding, subject, names) => {
    const example = showText(finding.text);
    const asText = ["To read text, use ", typed(names, "string"), "."];
    switch (finding.code) {
      case "decimal": {
        const how = finding.decimal === "," ? "a decimal comma" : "grouped digits";
        return [
          `Reading ${subject} as numbers with ${how}, such as ${example}, as `,
          { decimal: finding.decimal },
          " does.",
        ];
      }
      case "amounts":
        return [`Reading ${subject} as amounts, such as ${example}. `, ...asText];
      case "dates":
        if (!finding.dates) return [`Reading ${subject} as dates, such as ${example}. `, ...asText];
        return [
          `Reading ${subject} as dates with ${ORDERS[finding.dates]}, as `,
          { dates: finding.dates },
          " does. ",
          ...asText,
        ];
      case "two-decimals": {
        const outcome = finding.decimal ? "It is read with a decimal point." : "It is not read as a number.";
        return [`In ${subject}, ${example} has two readings. ${outcome} `, ...chooseMark()];
      }
      case "two-orders":
        return [
          `In ${subject}, ${example} has two readings. It is read with ${ORDERS[finding.dates]}. Use `,
          { dates: finding.other },
          ` for ${ORDERS[finding.other]}, or `,
          { dates: finding.dates },
          " if this is right.",
        ];
      case "two-units":
        return [
          `In ${subject}, ${example} and ${showText(finding.other)} have different units, so they are not read as amounts. Keep the rows of one unit first, or use `,
          typed(names, "string"),
          ".",
        ];
      case "mixed":
        return undefined;
      case "nulls":
        return [
          `But for ${example}, ${subject} would be numbers. Use `,
          { nulls: finding.nulls.filter(Boolean) },
          " if it means no value.",
        ];
    }
  });
}

/** Says which options read the columns that "auto" leaves as strings. */
export function remarksOnAuto(columns: readonly ColumnFindings[]): Remark[] {
  return remarks(columns, (finding, subject, names) => {
    const start = `The values of ${subject}, such as ${showText(finding.text)}, stay strings. `;
    switch (finding.code) {
      case "decimal":
        return [`${start}Use `, { decimal: finding.decimal }, " to read them as numbers."];
      case "two-decimals":
        return [`${start}They have two readings. `, ...chooseMark()];
      case "amounts":
        return [
          `${start}Use `,
          { ...typed(names, "amount"), ...markOf(columns, names) },
          " to read them as numbers.",
        ];
      case "dates":
        return [
          `${start}Use `,
          { ...typed(names, "date"), ...(finding.dates && { dates: finding.dates }) },
          " to read them as dates.",
        ];
      case "two-orders":
        return [
          `${start}Use `,
          typed(names, "date"),
          " with ",
          { dates: finding.dates },
          " or ",
          { dates: finding.other },
          " to read them as dates.",
        ];
      case "nulls":
        return [
          `The values of ${subject} stay strings because of ${showText(finding.text)}. Use `,
          { nulls: finding.nulls },
          " if it means no value.",
        ];
      case "two-units":
      case "mixed":
        return undefined;
    }
  }).map((remark) => ({ ...remark, kind: remark.code === "two-decimals" ? "doubt" : "guess" }));
}

function remarks(
  columns: readonly ColumnFindings[],
  word: (finding: Finding, subject: string, names: string[]) => Wording | undefined,
): Remark[] {
  const groups = new Map<string, { finding: Finding; names: string[] }>();
  for (const { name, findings } of columns) {
    for (const finding of findings) {
      const key = `${finding.code} ${"dates" in finding ? finding.dates : ""} ${"decimal" in finding ? finding.decimal : ""}`;
      const group = groups.get(key);
      if (!group) groups.set(key, { finding, names: [name] });
      else {
        group.names.push(name);
        if (finding.code === "nulls" && group.finding.code === "nulls")
          group.finding = {
            ...group.finding,
            nulls: [...new Set([...group.finding.nulls, ...finding.nulls])],
          };
      }
    }
  }
  return [...groups.values()].flatMap(({ finding, names }) => {
    const wording = word(finding, subjectOf(names), names.slice(0, NAMED_COLUMNS));
    const { code } = finding;
    return wording
      ? { kind: code.startsWith("two-") || code === "nulls" ? "doubt" : "guess", code, wording }
      : [];
  });
}

function subjectOf(names: readonly string[]): string {
  const shown = names.slice(0, NAMED_COLUMNS).map((name) => showText(name));
  if (names.length > shown.length) shown.push(`${names.length - shown.length} more`);
  return shown.length === 1
    ? `column ${shown[0]}`
    : `columns ${shown.slice(0, -1).join(", ")} and ${shown.at(-1)}`;
}

function typed(names: readonly string[], type: string): Setting {
  return { types: Object.fromEntries(names.map((name) => [name, type])) };
}

/** The decimal mark that the amounts in these columns need, if it is a comma. */
function markOf(columns: readonly ColumnFindings[], names: readonly string[]): Setting {
  const findings = columns.filter(({ name }) => names.includes(name)).flatMap(({ findings }) => findings);
  return findings.some((finding) => finding.code === "decimal" && finding.decimal === ",")
    ? { decimal: "," }
    : {};
}

function chooseMark(): (string | Setting)[] {
  return [
    "Use ",
    { decimal: "," },
    " if the decimal mark is a comma, or ",
    { decimal: "." },
    " if it is a point.",
  ];
}
