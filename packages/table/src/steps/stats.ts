import {
  type Cells,
  type Summaries,
  Summarizer,
  type Summary,
  type SummarySettings,
} from "@procflow/csv-wasm/cells";
import { CellBuilder, RawCell, TAG_NUMBER } from "@procflow/csv-wasm/internal";
import { apartFrom, type ColumnChoice, chooseColumns, newColumn, withDistinctKeys } from "../plan/columns.js";
import type { Step } from "../plan/plan.js";
import { numbered, type Rows } from "../plan/rows.js";
import { including, indexesIn, slotsOf } from "../plan/shape.js";
import type { Work } from "../plan/step.js";
import { tellNotNumbers } from "./not-numbers.js";

/** What `stats` finds out about one column, in one group. */
export interface ColumnStats {
  column: string;
  /** `number` if all its values are numbers or empty, `empty` if it has no value, and otherwise `text`. */
  type: string;
  /** How many values are not empty. */
  count: number;
  empty: number;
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
    bind(input, { settings: shared }) {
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
        start(layout) {
          const settings = {
            by: indexesIn(layout, slotsOf(by)),
            columns: indexesIn(layout, slotsOf(chosen)),
            decimal: shared.notation.decimal,
          };
          const names = chosen.map(({ key }) => key);
          const work = new StatsWork(settings, names);
          const finish = () => {
            const counts = work.countValues();
            for (const [index, { found }] of work.misfits.entries()) {
              // Text with a few numbers in it is no surprise. Numbers with some text, or in another notation, are.
              if (
                found &&
                (found.count * 2 <= (counts[index] as number) || NUMBER_WITH_COMMA.test(found.text))
              )
                tellNotNumbers(shared, found, names[index] as string, ["So that column counts as text."]);
            }
          };
          return {
            work,
            layout: slotsOf(columns),
            task: { name: "stats", settings },
            absorbs: true,
            ifFull: TOO_MANY,
            finish,
          };
        },
      };
    },
  };
}

export class StatsWork extends Summarizer implements Work<Summaries> {
  constructor(
    settings: SummarySettings,
    private readonly names: readonly string[] = [],
  ) {
    super(settings);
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
      found ? "text" : counts[index] ? "number" : "empty",
    );
    const builder = new CellBuilder(1);
    try {
      for (const { group, summaries } of this.results()) {
        for (const [index, summary] of summaries.entries()) {
          const isText = (name: string) => types[index] === "text" && (name === "min" || name === "max");
          const figures = FIGURES.map((name) => toValue(summary[name] ?? (isText(name) ? "" : null)));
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
