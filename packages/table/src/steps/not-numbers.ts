import type { Misfit } from "@procflow/csv-wasm/cells";
import { type Decimal, isNumeric, numberOf, showText } from "@procflow/csv-wasm/values";
import { createNotice, type Wording } from "@procflow/transforms/internal";
import type { Settings } from "../plan/plan.js";
import type { Origin } from "../plan/rows.js";

type Parts = Exclude<Wording, string>;

/** Warns about values of a column that were wanted as numbers and are none. `outcome` says what became of them. */
export function tellNotNumbers(
  { tell }: Settings,
  found: (Misfit & Origin) | undefined,
  name: string,
  outcome: Parts,
): void {
  if (!found) return;
  const { count, text, row, line, file, hasNoLines } = found;
  const first = `${showText(text)} in column ${showText(name)}, at row ${row}${hasNoLines ? "" : ` (line ${line})`}`;
  const problem =
    count === 1
      ? `1 value is not a number: ${first}. `
      : `${count} values are not numbers. The first is ${first}. `;
  tell(createNotice("doubt", "not-numbers", line, [problem, ...outcome, ...adviseNumber(text)]), file);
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
