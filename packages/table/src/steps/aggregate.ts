import { type Aggregated, Aggregator, isRecord } from "@procflow/csv-wasm/internal";
import { checkOptions } from "@procflow/csv-wasm/options";
import { describe } from "@procflow/iter/engine";
import { TableError } from "../errors.js";
import { optionalNames, someNames } from "../plan/arguments.js";
import {
  type ColumnChoice,
  checkNames,
  chooseColumns,
  newColumn,
  withDistinctKeys,
} from "../plan/columns.js";
import { type Plan, type Step, type StepContext, withStep } from "../plan/plan.js";
import { numbered, type Rows } from "../plan/rows.js";
import { type Column, including, indexesIn, type Layout, type Shape, slotsOf } from "../plan/shape.js";
import type { BoundStep, Work } from "../plan/step.js";
import { tellMisfits, tellReadings } from "../readings/notices.js";
import { notationOf } from "../readings/other-tables.js";
import { type Decide, startWithReadings } from "../readings/start.js";
import {
  type AggregateFunction,
  isCounting,
  measureOf,
  parseCall,
  picksValue,
  readsValues,
  slotOf,
} from "./aggregate-functions.js";
import { pivoted } from "./pivot.js";

/** One column of the result. */
export interface Aggregation {
  name: string;
  fn: AggregateFunction;
  /** The one column that it reads. Without it, rows are counted. */
  column: ColumnChoice | undefined;
}

export interface Grouping {
  by?: ColumnChoice | undefined;
  /** One column, whose values become columns. */
  pivot?: ColumnChoice | undefined;
}

type BoundAggregation = Omit<Aggregation, "column"> & { column: Column | undefined };

const ifFull =
  "There are too many groups or values to hold in memory. Ask for fewer results at a time, or use filter to take a part of the groups.";

/** The arguments of the method as those of `aggregated`. Throws a TypeError for bad ones. */
export function checkAggregate(
  results: unknown,
  options: { by?: unknown; pivot?: unknown },
): [Aggregation[], Grouping] {
  checkOptions("aggregate", options, { by: someNames, pivot: someNames });
  const entries = isRecord(results) ? Object.entries(results) : [];
  if (entries.length === 0)
    throw new TypeError(
      `aggregate: the results must be an object such as { n: "count()" }, but got ${describe(results)}.`,
    );
  const aggregations = entries.map(([name, text]) => {
    const call =
      typeof text === "string"
        ? parseCall(text)
        : `${name} must be a text such as "sum(total)", but got ${describe(text)}.`;
    if (typeof call === "string") throw new TypeError(`aggregate: ${call}`);
    return { name, fn: call.fn, column: call.column === undefined ? undefined : [call.column] };
  });
  const pivot = options.pivot === undefined ? undefined : checkNames("aggregate: pivot", [options.pivot]);
  return [aggregations, { by: optionalNames("aggregate: by", options.by), pivot }];
}

/** The plan whose rows are the results for each group of another plan, in order of first sight. */
export function aggregated(plan: Plan, results: readonly Aggregation[], { by = [], pivot }: Grouping): Plan {
  if (!pivot) return withStep(plan, aggregate(results, by));
  const keys = (shape: Shape) => {
    const [own, heading] = [chooseColumns(by, shape), onlyColumn(pivot, shape, "pivot")];
    if (!own.includes(heading)) return [...own, heading];
    const problem = `Column ${JSON.stringify(heading.label)} cannot make both the rows and the columns. Take it out of `;
    throw new TableError("bad-step", [problem, { by: undefined }, "."]);
  };
  return pivoted(
    withStep(plan, aggregate(results, keys)),
    results.map(({ fn }) => (isCounting(fn) ? 0 : null)),
  );
}

function aggregate(results: readonly Aggregation[], by: ColumnChoice): Step {
  return {
    // All rows are one group even where there is none.
    bindsEmpty: by.length === 0 && typeof by !== "function",
    bind(input, context) {
      const keys = chooseColumns(by, input);
      const bound = results.map(({ name, fn, column }) => ({
        name,
        fn,
        column:
          column &&
          (input.columns.length > 0 ? onlyColumn(column, input, fn) : newColumn(name, { type: "number" })),
      }));
      const step = bindAggregate(keys, bound, context);
      return input.columns.length > 0 ? step : { ...step, needs: () => [] };
    },
  };
}

function bindAggregate(
  keys: readonly Column[],
  results: BoundAggregation[],
  context: StepContext,
): BoundStep {
  const columns = [
    ...withDistinctKeys(keys),
    ...results.map(({ name, fn, column }) =>
      newColumn(name, { ...slotOf(fn, column), home: picksValue(fn) ? column?.slot.home : undefined }),
    ),
  ];
  refuseTwice(columns);
  const read = results.flatMap(({ column }) => column ?? []);

  return {
    shape: { columns, hasHeader: true, hasTags: true },
    needs: () => (read.length === 0 ? slotsOf(keys) : including([], slotsOf([...keys, ...read]))),
    isExact: read.length === 0,
    async start(layout) {
      const lookedAt = results.flatMap(({ fn, column }) => (column && readsValues(fn, column) ? column : []));
      const started = await startWithReadings(context, layout, lookedAt, (decide) =>
        startAggregate(keys, results, { layout, decide, context }),
      );
      return { ...started, layout: slotsOf(columns), absorbs: true, ifFull };
    },
  };
}

function startAggregate(
  keys: readonly Column[],
  results: readonly BoundAggregation[],
  { layout, decide, context }: { layout: Layout; decide: Decide; context: StepContext },
) {
  const indexes = new Map(layout.map((slot, index) => [slot, index]));
  const planned = results.map(({ fn, column }) =>
    column
      ? {
          column,
          ...measureOf(
            fn,
            column,
            indexes.get(column.slot) ?? 0,
            decide,
            notationOf(column, context.settings.notation),
          ),
        }
      : { column, measure: { of: "rows" } as const, decision: undefined },
  );
  const decided = planned.flatMap(({ column, decision }, index) =>
    column && decision ? { column, decision, index } : [],
  );
  tellReadings(context, onePerColumn(decided));
  const settings = { by: indexesIn(layout, slotsOf(keys)), measures: planned.map(({ measure }) => measure) };
  const work = new AggregateWork(settings);
  const finish = () => {
    for (const read of onePerColumn(decided.filter(({ index }) => work.misfitOf(index))))
      tellMisfits(context.settings, work.misfitOf(read.index), read, ["Such values are left out."]);
  };
  return { work, task: { name: "aggregate", settings }, finish };
}

export class AggregateWork extends Aggregator implements Work<Aggregated> {
  override push(rows: Rows): [] {
    super.push(rows);
    return [];
  }

  end(): Iterable<Rows> {
    return numbered(this.rows());
  }
}

function onePerColumn<T extends { column: Column }>(items: readonly T[]): T[] {
  return [...new Map(items.map((item) => [item.column, item])).values()];
}

function onlyColumn(choice: ColumnChoice, shape: Shape, what: string): Column {
  const columns = chooseColumns(choice, shape);
  if (columns.length === 1) return columns[0] as Column;
  throw new TableError("bad-step", `${what} takes one column, but got ${columns.length}.`);
}

function refuseTwice(columns: readonly Column[]): void {
  const seen = new Set<string>();
  const twice = columns.find(({ key }) => seen.size === seen.add(key).size);
  if (twice)
    throw new TableError(
      "bad-step",
      `Two columns would have the name ${JSON.stringify(twice.key)}. Give the result another name.`,
    );
}
