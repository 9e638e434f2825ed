import {
  type Cells,
  type Summaries,
  Summarizer,
  type Summary,
  type SummarySettings,
} from "@procflow/csv-wasm/cells";
import { CellBuilder, FIELD_END, FIRST_TAG, RawCell, TAG_NUMBER } from "@procflow/csv-wasm/internal";
import type { Notation } from "@procflow/csv-wasm/values";
import { apartFrom, type ColumnChoice, chooseColumns, newColumn, withDistinctKeys } from "../plan/columns.js";
import type { Settings, Step } from "../plan/plan.js";
import { numbered, type Rows } from "../plan/rows.js";
import { type Column, including, indexesIn, slotsOf } from "../plan/shape.js";
import type { Work } from "../plan/step.js";
import { type ReadColumn, tellMisfits, tellReadings } from "../readings/notices.js";
import { notationOf } from "../readings/other-tables.js";
import { type Decide, isGivenAsText, isTyped, startWithReadings } from "../readings/start.js";

/** What `stats` finds out about one column, in one group. */
export interface ColumnStats {
  column: string;
  /** `number` or `date` if all its values are that or empty, `empty` if it has no value, and otherwise `text`. */
  type: string;
  /** How many values are not empty. */
  count: number;
  empty: number;
  /** A date is given as ISO text. */
  min: number | string | null;
  max: number | string | null;
  /** A bigint where it is an integer that no number holds. */
  sum: number | bigint | null;
  mean: number | null;
  /** That of a sample, which takes two values. */
  stddev: number | null;
}

const FIGURES = [
  "count",
  "empty",
  "min",
  "max",
  "sum",
  "mean",
  "stddev",
] as const satisfies (keyof Summary)[];
const NUMBER_WITH_COMMA = /^\s*[-+]?\d[\d.]*,[\d,.]*\d\s*$/;
const TOO_MANY = [
  "There are too many groups to hold in memory. Name fewer columns with ",
  { select: undefined },
  ", or use filter to take a part of the groups at a time.",
];

/** Sums up each column of `select`, by default all but those of `by`, for each group in order of first sight. */
export function stats(choice: { select?: ColumnChoice | undefined; by?: ColumnChoice | undefined }): Step {
  return {
    bind(input, context) {
      const by = choice.by ? chooseColumns(choice.by, input) : [];
      const chosen = choice.select
        ? chooseColumns(choice.select, input)
        : input.columns.filter((column) => !by.includes(column));
      // The figures keep their names, for the steps that follow.
      const own = ["column", "type", ...FIGURES].map((name) => newColumn(name));
      const columns = [...apartFrom(own, withDistinctKeys(by)), ...own];
      return {
        shape: { columns, hasHeader: true, hasTags: true },
        needs: () => (choice.select ? including([], slotsOf([...by, ...chosen])) : undefined),
        async start(layout) {
          const lookedAt = chosen.filter((column) => !isGivenAsText(column));
          const started = await startWithReadings(context, layout, lookedAt, (decide) => {
            const { notation } = context.settings;
            const read = chosen.map((column) => ({
              column,
              decision: decideColumn(column, decide, notationOf(column, notation)),
            }));
            tellReadings(context, read);
            const settings = {
              by: indexesIn(layout, slotsOf(by)),
              columns: indexesIn(layout, slotsOf(chosen)),
              readings: read.map(({ decision }) => decision.reading),
            };
            const work = new StatsWork(
              settings,
              chosen.map(({ key }) => key),
            );
            return {
              work,
              task: { name: "stats", settings },
              finish: () => tellTexts(context.settings, work, read),
            };
          });
          return { ...started, layout: slotsOf(columns), absorbs: true, ifFull: TOO_MANY };
        },
      };
    },
  };
}

function decideColumn(column: Column, decide: Decide, { decimal, nulls }: Notation): ReadColumn["decision"] {
  if (isGivenAsText(column)) return { reading: { type: "string" }, findings: [] };
  const decision = decide(column);
  const { reading, isPlain } = decision;
  // Whether a column is text is up to all its values, as the first rows may be empty.
  if (reading.type === "string" && !isTyped(column))
    return { reading: { type: "number", decimal, nulls }, findings: [] };
  // ISO dates without an offset have the order of their text, and are shown as they were written.
  const isInOrder = reading.type === "date" && isPlain;
  return isInOrder ? { reading: { type: "string", nulls }, findings: [] } : decision;
}

/** Text with a few numbers in it is no surprise. Numbers or dates with some text, or in another notation, are. */
function tellTexts(settings: Settings, work: StatsWork, read: readonly ReadColumn[]): void {
  const counts = work.countValues();
  for (const [index, { found }] of work.misfits.entries()) {
    if (!found) continue;
    const own = read[index] as ReadColumn;
    const codes = own.decision.findings.map(({ code }) => code);
    const isSurprise = found.count * 2 <= (counts[index] as number) || NUMBER_WITH_COMMA.test(found.text);
    if (!codes.includes("two-units") && (isSurprise || codes.length > 0))
      tellMisfits(settings, found, own, ["So that column counts as text."]);
  }
}

export class StatsWork extends Summarizer implements Work<Summaries> {
  private readonly types: readonly string[];

  constructor(
    settings: SummarySettings,
    private readonly names: readonly string[] = [],
  ) {
    super(settings);
    const shown = { string: "text", date: "date" } as Record<string, string>;
    this.types = settings.readings?.map(({ type }) => shown[type] ?? "number") ?? [];
  }

  override push(rows: Rows): [] {
    super.push(rows);
    return [];
  }

  end(): Iterable<Rows> {
    return numbered(this.resultCells());
  }

  private *resultCells(): Generator<Cells> {
    const counts = this.countValues();
    const types = this.misfits.map(({ found }, index) =>
      found ? "text" : counts[index] ? this.types[index] : "empty",
    );
    const builder = new CellBuilder(1);
    const tags = tagsOf(this.groupCells().cells);
    try {
      for (const { group: texts, summaries } of this.results()) {
        const group = texts.map((text) => withTag(tags.next().value, text));
        for (const [index, summary] of summaries.entries()) {
          const isText = (name: string) => types[index] === "text" && (name === "min" || name === "max");
          const shown = types[index] === "date" ? summaryOfDates(summary) : summary;
          const figures = FIGURES.map((name) => toValue(shown[name] ?? (isText(name) ? "" : null)));
          builder.addRow([...group, this.names[index], types[index], ...figures]);
          if (builder.isFull) yield builder.take();
        }
      }
      yield builder.take();
    } finally {
      builder.close();
    }
  }
}

/** JavaScript fills a long integer up with zeros, and no step would read that back as a number. */
function toValue(figure: unknown): unknown {
  const isLong =
    typeof figure === "number" && Math.abs(figure) > Number.MAX_SAFE_INTEGER && Number.isFinite(figure);
  return isLong ? new RawCell(TAG_NUMBER, figure.toExponential()) : figure;
}

/** Dates have only a first and a last. Where both are at midnight, they are given as days. */
function summaryOfDates({ count, empty, min, max }: Summary): Summary {
  if (count === 0) return { count, empty };
  const times = [min, max].map((time) => new Date(time as number).toISOString());
  const isDays = times.every((time) => time.endsWith("T00:00:00.000Z"));
  const [first, last] = times.map((time) => (isDays ? time.slice(0, time.indexOf("T")) : time));
  return { count, empty, min: first, max: last };
}

/** The tag of each cell, or 0. */
function* tagsOf(cells: Uint8Array): Generator<number, number> {
  for (let at = 0; at < cells.length; at++) {
    const first = cells[at] as number;
    yield first >= FIRST_TAG && first < FIELD_END ? first : 0;
    while ((cells[at] as number) < FIELD_END) at++;
  }
  return 0;
}

function withTag(tag: number, text: string): unknown {
  return tag === 0 ? text : new RawCell(tag, text);
}
