// What a step says about how it read its columns, and about the values that did not fit.
import type { Misfit } from "@procflow/csv-wasm/cells";
import { adviseReading, type Decision, type Remark, remarksOnReadings } from "@procflow/csv-wasm/internal";
import { amountOf, type Decimal, isNullWord, isNumeric, numberOf, showText } from "@procflow/csv-wasm/values";
import { createNotice, type Wording } from "@procflow/transforms/internal";
import type { Settings, StepContext } from "../plan/plan.js";
import type { Origin } from "../plan/rows.js";
import type { Column } from "../plan/shape.js";

type Parts = Exclude<Wording, string>;

/** A column, and how a step reads it. */
export interface ReadColumn {
  column: Column;
  decision: Pick<Decision, "reading" | "findings">;
}

const NAMES = {
  date: ["a date", "dates"],
  amount: ["an amount", "amounts"],
  number: ["a number", "numbers"],
};

/** The messages of each pass, as several of its steps may read the same column. */
const told = new WeakMap<StepContext, Set<string>>();

/** Says what the first rows settled, and what they left in doubt. `tellMisfits` speaks for values that were not read. */
export function tellReadings(context: StepContext, columns: readonly ReadColumn[]): void {
  const found = columns.map(({ column, decision }) => ({
    name: column.key,
    findings: decision.findings.filter(
      (finding) => finding.code !== "nulls" && !(finding.code === "two-decimals" && !finding.decimal),
    ),
  }));
  tellRemarks(context, remarksOnReadings(found));
}

/** Gives each remark as a notice, once in a pass. */
export function tellRemarks(context: StepContext, remarks: readonly Remark[]): void {
  const messages = told.get(context) ?? new Set();
  told.set(context, messages);
  for (const { kind, code, wording } of remarks) {
    const notice = createNotice(kind, code, context.sampleSoFar().shape.headerLine ?? 1, wording);
    if (!messages.has(notice.message)) context.settings.tell(notice);
    messages.add(notice.message);
  }
}

/** Warns about values that did not fit their column's reading, if there were any. `outcome` says what became of them. */
export function tellMisfits(
  { tell }: Settings,
  found: (Misfit & Origin) | undefined,
  read: ReadColumn,
  outcome: Parts,
): void {
  if (!found) return;
  const { count, text, row, line, file, hasNoLines } = found;
  const { type } = read.decision.reading;
  const [one, many] = NAMES[type === "date" || type === "amount" ? type : "number"];
  const first = `${showText(text)} in column ${showText(read.column.label)}, at row ${row}${hasNoLines ? "" : ` (line ${line})`}`;
  const problem =
    count === 1
      ? `1 value is not ${one}: ${first}. `
      : `${count} values are not ${many}. The first is ${first}. `;
  const code = type === "date" ? "not-dates" : "not-numbers";
  tell(createNotice("doubt", code, line, [problem, ...outcome, ...advise(text, read)]), file);
}

/** A sentence, with a space before it, if the text is nearly a number. */
export function adviseNumber(text: string): Parts {
  if (/^\s*[-+]?\d+\s*$/.test(text)) return [" It has more digits than a number can hold."];
  const marks = ([",", "."] satisfies Decimal[]).filter((mark) => isNumeric(text, mark));
  if (marks.length === 0) return [];
  const ways = marks
    .filter((mark) => !Number.isNaN(numberOf(text, mark)))
    .flatMap((mark, index) => [
      index === 0 ? " " : ", and ",
      { decimal: mark },
      ` reads it as ${numberOf(text, mark)}`,
    ]);
  return ways.length === 0 ? [" It is beyond the range of a number."] : [...ways, "."];
}

function advise(text: string, { column, decision: { reading, findings } }: ReadColumn): Parts {
  const has = (code: string) => findings.some((finding) => finding.code === code);
  if (isNullWord(text)) {
    const words = findings.flatMap((finding) =>
      finding.code === "nulls" ? finding.nulls.filter(Boolean) : [],
    );
    const nulls = [...new Set([...(reading.nulls ?? []), ...words, text.trim()])];
    return [" Use ", { nulls }, " if it means no value."];
  }
  // Another option would only read this value, and refuse those that were read.
  if (has("two-units")) return [];
  if (has("mixed")) return [" The column mixes two notations, so no option reads all of it."];
  const unit = reading.type === "amount" && amountOf(text, reading.decimal)?.unit;
  if (unit) return [" Its unit is not that of the first rows."];
  const near = reading.type === "number" ? adviseNumber(text) : [];
  if (near.length > 0) return near;
  const advice = adviseReading({ ...reading, type: reading.type as "number", text, column: column.key });
  return advice ? [" ", ...advice] : [];
}
