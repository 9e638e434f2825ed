import { aBoolean, checkOptions, oneOf } from "@procflow/csv-wasm/options";
import { Enumerable } from "@procflow/iter";
import { type AnyIterable, describe } from "@procflow/iter/engine";
import type { RowFunction } from "./callbacks/callback.js";
import { derived, filtered, withOperator } from "./callbacks/plans.js";
import { objectsOf } from "./output/objects.js";
import { type Names, someNames } from "./plan/arguments.js";
import { checkNames, chooseColumns } from "./plan/columns.js";
import { type ObjectOperator, type Plan, type Step, withStep } from "./plan/plan.js";
import type { Column, Shape } from "./plan/shape.js";
import type {
  AggregateCall,
  Aggregated,
  Changed,
  Derived,
  Joined,
  JoinedAs,
  KeyOf,
  Picked,
  Pivoted,
  Renamed,
  Without,
} from "./row-types.js";
import { withPass } from "./run/pass.js";
import { aggregated, checkAggregate } from "./steps/aggregate.js";
import { checkDedupe, dedupe } from "./steps/dedupe.js";
import { checkDiff, diff } from "./steps/diff.js";
import { frequency } from "./steps/frequency.js";
import { checkHead, headOfGroups } from "./steps/head.js";
import { checkJoin, type JoinKind, join } from "./steps/join.js";
import { renameBy } from "./steps/rename.js";
import { checkSample, sample } from "./steps/sample.js";
import { select, without } from "./steps/select.js";
import { slice } from "./steps/slice.js";
import { type SortKey, sortBy } from "./steps/sort.js";
import { type ColumnStats, stats } from "./steps/stats.js";
import { type Comparand, checkCondition, type Operator, type WhereOptions, where } from "./steps/where.js";

const plans = new WeakMap<object, Plan>();

/**
 * An `Enumerable` of rows that knows its columns. Each step gives a new table, and nothing runs until one is read or
 * written. Make one with `readTable` or `tableOf`.
 */
export class Table<Row> extends Enumerable<Row> {
  /** @internal `items` are the same rows as objects, where there is a more direct way to them than the plan. */
  constructor(plan: Plan, items: AnyIterable<Row> = objectsOf<Row>(plan)) {
    super(items);
    plans.set(this, plan);
  }

  /** The names of the columns. It reads the start of the input, which uses up a stream. */
  columns(): Promise<string[]> {
    return withPass(planOf(this), ({ shape }) => shape.columns.map(({ key }) => key));
  }

  /** Keeps these columns, in this order. */
  select<Name extends KeyOf<Row>>(...columns: Name[]): Table<Picked<Row, Name>> {
    return after(this, select(checkNames("select: the arguments", columns)));
  }

  /** Keeps all columns but these. */
  without<Name extends KeyOf<Row>>(...columns: Name[]): Table<Without<Row, Name>> {
    return after(this, without(checkNames("without: the arguments", columns)));
  }

  /** Gives columns new names, as in `{ old: "new" }`. They keep their places. */
  rename<const Names extends { readonly [Old in KeyOf<Row>]?: string }>(
    names: Names & Record<Exclude<keyof Names, KeyOf<Row> | number>, never>,
  ): Table<Renamed<Row, Names>> {
    return after(this, renameBy(names));
  }

  /**
   * Adds a last column for each callback, or replaces the column of that name in its place. A callback cannot be async.
   *
   * @example
   * ```ts
   * readTable("orders.csv").derive({ month: (order) => order.date.slice(0, 7) });
   * ```
   */
  derive<Callbacks extends Record<string, (row: Row, index: number) => unknown>>(
    callbacks: Callbacks,
  ): Table<Derived<Row, Callbacks>> {
    return new Table(...derived(planOf(this), this, callbacks)) as Table<Derived<Row, Callbacks>>;
  }

  /** Keeps the rows whose value in a column compares with `value` as the operator says. No object is made for the test. */
  where(column: KeyOf<Row>, operator: Operator, value: Comparand, options: WhereOptions = {}): Table<Row> {
    checkNames("where: the column", [column]);
    checkCondition(operator, value);
    checkOptions("where", options, { ignoreCase: aBoolean, invert: aBoolean });
    return after(
      this,
      where((shape) => [{ column: columnIn(shape, column), operator, value }], options),
    );
  }

  /** Sorts by these columns. Equal rows keep their order, and empty values come last. */
  sortBy(...keys: (KeyOf<Row> | SortKey<KeyOf<Row>>)[]): Table<Row> {
    const all = keys.map((key): SortKey => (typeof key === "string" ? { column: key } : key));
    const rules = { column: someNames, as: oneOf("text", "number", "date", "natural"), descending: aBoolean };
    for (const key of all) checkOptions("sortBy", key, rules);
    checkNames(
      "sortBy: the keys",
      all.map(({ column }) => column),
    );
    return after(
      this,
      sortBy((shape) => all.map((key) => ({ ...key, column: columnIn(shape, key.column) }))),
    );
  }

  /** Counts each combination of values in these columns, and gives the commonest first. */
  frequency<Name extends KeyOf<Row>>(
    ...columns: Name[]
  ): Table<Joined<Picked<Row, Name>, { count: number }>> {
    return after(this, frequency(checkNames("frequency: the arguments", columns)));
  }

  /** Gives a row of figures for each column of `select`, by default all, and for each group of `by`. */
  stats<By extends KeyOf<Row> = never>(
    options: { select?: Names<KeyOf<Row>>; by?: Names<By> } = {},
  ): Table<Joined<ColumnStats, Picked<Row, By>>> {
    checkOptions("stats", options, { select: someNames, by: someNames });
    const names = (option: "select" | "by") =>
      options[option] && checkNames(`stats: ${option}`, options[option]);
    return after(this, stats({ select: names("select") || undefined, by: names("by") || undefined }));
  }

  /**
   * Gives a row for each group of `by`, in order of first sight, with a column for each of `results`. The functions
   * skip empty values. With `pivot`, each value of that column becomes a column of results.
   *
   * @example
   * ```ts
   * readTable("orders.csv").aggregate({ orders: "count()", revenue: "sum(total)" }, { by: "city" });
   * ```
   */
  aggregate<const Results extends Record<string, AggregateCall<KeyOf<Row>>>, By extends KeyOf<Row> = never>(
    results: Results,
    options?: { by?: Names<By>; pivot?: undefined },
  ): Table<Aggregated<Row, By, Results>>;
  aggregate<const Results extends Record<string, AggregateCall<KeyOf<Row>>>, By extends KeyOf<Row> = never>(
    results: Results,
    options: { by?: Names<By>; pivot: KeyOf<Row> },
  ): Table<Pivoted<Row, By, Results>>;
  aggregate(results: unknown, options = {}): Table<unknown> {
    return new Table(aggregated(planOf(this), ...checkAggregate(results, options)));
  }

  /** Keeps the first or last row for each key, in the order of the input. By default the whole row is the key. */
  dedupe(options: { by?: Names<KeyOf<Row>>; keep?: "first" | "last" } = {}): Table<Row> {
    return after(this, dedupe(checkDedupe(options)));
  }

  /** Keeps the first `count` rows of each group of `by`, in the order of the input. Without `by` it is `take`. */
  head(count: number, options: { by?: Names<KeyOf<Row>> } = {}): Table<Row> {
    const by = checkHead(count, options);
    return by ? after(this, headOfGroups(by, 0, count)) : this.take(count);
  }

  /** Keeps `count` rows at random, in the order of the input. The same `seed` draws the same rows. */
  sample(count: number, options: { seed?: number } = {}): Table<Row> {
    checkSample(count, options);
    return after(this, sample(count, options.seed));
  }

  /** Adds the columns of the rows of `other` that have the same key. `other` is held in memory. */
  joinWith<
    Other,
    On extends KeyOf<Row>,
    RightOn extends KeyOf<Other> = On & KeyOf<Other>,
    Kind extends JoinKind = "inner",
  >(
    other: Table<Other>,
    options: { on: Names<On>; rightOn?: Names<RightOn>; kind?: Kind; loose?: boolean },
  ): Table<JoinedAs<Kind, Row, On, Without<Other, RightOn>>> {
    return after(this, join(planOf(other), checkJoin(options)));
  }

  /**
   * Gives the rows that differ in `newer`, which is held in memory, with a first column `change`. A removed row has
   * its old values, and any other its new ones.
   */
  diff<Newer>(
    newer: Table<Newer>,
    options: { on: Names<KeyOf<Row> & KeyOf<Newer>> },
  ): Table<Changed<Row, Newer>> {
    return after(this, diff(planOf(newer), checkDiff(options)));
  }

  /** Keeps the rows that pass `predicate`. */
  override filter<S extends Row>(predicate: (row: Row, index: number) => row is S): Table<S>;
  override filter(predicate: (row: Row, index: number) => unknown): Table<Row>;
  override filter(predicate: (row: Row, index: number) => unknown): Table<Row> {
    const items = super.filter(predicate);
    return new Table(filtered(planOf(this), predicate as RowFunction), items);
  }

  /** Keeps the first `count` rows, and reads no further. */
  override take(count = 1): Table<Row> {
    return afterOperator(this, slice(0, count), (items) => Enumerable.prototype.take.call(items, count));
  }

  /** Leaves out the first `count` rows. */
  override drop(count = 1): Table<Row> {
    return afterOperator(this, slice(count, Infinity), (items) =>
      Enumerable.prototype.drop.call(items, count),
    );
  }
}

/** The plan of a table. Throws a TypeError for anything else. */
export function planOf(table: unknown): Plan {
  const plan = plans.get(table as object);
  if (!plan)
    throw new TypeError(`Expected a Table, but got ${describe(table)}. Make one with readTable or tableOf.`);
  return plan;
}

/** The table after one more step. */
function after<Row>(table: Table<unknown>, step: Step): Table<Row> {
  return new Table(withStep(planOf(table), step));
}

/** The table after a step that is also an operator. Its objects are then the very ones that the operator was given. */
function afterOperator<Row>(table: Table<Row>, step: Step, operator: ObjectOperator): Table<Row> {
  const items = operator(table) as Enumerable<Row>;
  const before = planOf(table);
  const plan = before.feed ? withOperator(before, operator) : withStep(before, step, operator);
  return plan.operators ? new Table(plan, items) : new Table(plan);
}

function columnIn(shape: Shape, name: string): Column {
  return chooseColumns([name], shape)[0] as Column;
}
