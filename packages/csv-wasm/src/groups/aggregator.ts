import { ROW_END } from "../../assembly/contract.js";
import * as kinds from "../../assembly/groups/contract.js";
import { CellOutput } from "../cells/cell-output.js";
import { Groups, type KeyCounts } from "../cells/groups.js";
import { type Misfit, Misfits, type Shift } from "../cells/misfits.js";
import type { Cells, Rows } from "../cells/rows.js";
import { type ColumnList, Workspace } from "../cells/workspace.js";
import { Region } from "../machine.js";
import { type ColumnReading, putReadings } from "../values/reading.js";
import { Distinct, type Pairs } from "./distinct.js";
import { type FigureData, Figures, type FigureView } from "./figures.js";
import { Pages } from "./number-lists.js";
import { type GroupedNumbers, Quantiles } from "./quantiles.js";
import { figureOfBins } from "./sums.js";

const PICKS = {
  first: kinds.KEEPS_FIRST,
  last: kinds.KEEPS_LAST,
  min: kinds.KEEPS_LEAST,
  max: kinds.KEEPS_MOST,
};

/** One result for each group: the number of its rows, or a function of the values in a column that are not empty. */
export type Measure =
  | { of: "rows" }
  | {
      of: "count" | "distinct" | "sum" | "mean" | "stddev" | "quantile" | keyof typeof PICKS;
      column: number;
      reading: ColumnReading;
      /** Which quantile, from 0 to 1. */
      fraction?: number | undefined;
      /** For `sum`: an integer that no double holds is tagged as a number all the same, with every digit. */
      isDouble?: boolean | undefined;
      /** For `min` and `max`: the column is compared as text if any value does not fit the reading. */
      orText?: boolean | undefined;
    };

export interface AggregatorSettings {
  /** The columns whose values make a group. With none, all rows are one group. */
  by: readonly number[];
  measures: readonly Measure[];
}

/** The state of an `Aggregator`, as plain data. */
export interface Aggregated {
  groups: KeyCounts;
  figures: FigureData;
  numbers: GroupedNumbers[];
  pairs: Pairs[];
  misfits: (Misfit | undefined)[];
}

/** Adds the result of one measure for one group to the output. */
type Result = (id: number, view: FigureView) => void;

/**
 * Works out measures for each group, in one pass. Sums are exact, so the result is the same however the rows are
 * divided. Throws an `OutOfRoomError` if what it holds does not fit.
 */
export class Aggregator {
  private readonly space = new Workspace();
  private pairSpace: Workspace | undefined = undefined;
  private readonly groups = new Groups(this.space);
  private readonly figures = new Figures(this.space, this.groups);
  private readonly quantiles: Quantiles[] = [];
  private readonly pages = new Pages();
  private readonly distincts: Distinct[] = [];
  /** What several measures have in common, by a name for it. So a sum and a mean read their column once. */
  private readonly shared = new Map<string, unknown>();
  private readonly misfits: Misfits[] = [];
  private readonly reported: (Misfits | undefined)[] = [];
  private readonly output = new CellOutput();
  private readonly scratch = new Region();
  private readonly zeros = new Region();
  private readonly by: ColumnList;
  private readonly results: Result[];
  private readonly readsValues: boolean;
  private readonly countsRows: boolean;

  /** If every measure is of `rows`, each row must hold just the columns of `by`, in their order. */
  constructor(private readonly settings: AggregatorSettings) {
    this.by = this.space.putColumns(settings.by);
    this.results = settings.measures.map((measure, index) => this.define(measure, index));
    this.readsValues = settings.measures.some(({ of }) => of !== "rows");
    this.countsRows = settings.measures.some(({ of }) => of === "rows");
    this.addOnlyGroup();
  }

  push(rows: Rows): void {
    if (this.readsValues) this.space.hold(rows);
    const ids = this.identify(rows);
    this.figures.add(ids, rows);
    for (const each of this.quantiles) each.add(ids, rows);
    for (const each of this.distincts) each.add(ids, rows);
  }

  /** Gives the state so far, and starts again. */
  take(): Aggregated {
    const part = {
      figures: this.figures.take(),
      numbers: this.quantiles.map((each) => each.take()),
      groups: this.groups.take(),
      pairs: this.distincts.map((each) => each.take()),
      misfits: this.misfits.map((each) => each.take()),
    };
    this.pages.clear();
    this.addOnlyGroup();
    return part;
  }

  /** Adds what was taken, with the same settings, from the next part of the input. */
  merge(part: Aggregated, before: Shift): void {
    const count = part.groups.counts.length;
    const at = this.groups.merge(part.groups);
    this.figures.merge(part.figures, at, count);
    const ids = this.space.wordsAt(at, count);
    for (const [index, each] of this.quantiles.entries())
      each.merge(part.numbers[index] as GroupedNumbers, ids);
    for (const [index, each] of this.distincts.entries()) each.merge(part.pairs[index] as Pairs, ids);
    for (const [index, each] of this.misfits.entries()) each.merge(part.misfits[index], before);
  }

  /** The values that the measure at an index has left out, because they do not fit its reading. */
  misfitOf(index: number): Misfit | undefined {
    return this.reported[index]?.found;
  }

  /** A row for each group, in order of first sight: its key as it was first seen, and then each result. */
  rows(): Generator<Cells> {
    const { output, results } = this;
    const view = this.figures.view();
    const addKey = this.by.count > 0 ? this.groups.keyWriter(output) : undefined;
    return output.rows(this.groups.size, (id) => {
      addKey?.(id);
      for (const result of results) result(id, view);
    });
  }

  close(): void {
    this.space.close();
    this.pairSpace?.close();
  }

  private define(measure: Measure, position: number): Result {
    const { output, groups } = this;
    if (measure.of === "rows") return (id) => output.addCount(groups.counts[id] as number);
    const { of, column, reading, fraction = 0.5 } = measure;
    if (of === "distinct") {
      const distinct = this.distinctOf(column, reading);
      return (id) => output.addCount(distinct.count(id, groups.size));
    }
    if (of === "quantile") {
      const { quantiles, misfits } = this.quantilesOf(column, reading);
      this.reported[position] = misfits;
      return (id) => output.addNumber(quantiles.quantile(id, fraction));
    }
    if (of === "count") {
      const { index } = this.figureOf(kinds.COUNTS, column, reading);
      return (id, view) => output.addCount(view.numberOf(id, index));
    }
    if (of === "sum" || of === "mean" || of === "stddev") {
      const { index, misfits } = this.figureOf(kinds.SUMS, column, reading);
      this.reported[position] = misfits;
      return (id, view) =>
        output.addNumber(
          figureOfBins(of, view.heap, view.offsetOf(id, index), view.numberOf(id, index)),
          measure.isDouble,
        );
    }
    const { index, misfits } = this.figureOf(PICKS[of], column, reading);
    const text = measure.orText && this.figureOf(PICKS[of], column, { type: "string", nulls: reading.nulls });
    if (!text) this.reported[position] = misfits;
    return (id, view) => view.writeKept(output, id, text && misfits.found ? text.index : index);
  }

  private figureOf(kind: number, column: number, how: ColumnReading): { index: number; misfits: Misfits } {
    return this.once(kind, column, how, (reading, misfits) => ({
      index: this.figures.define({ kind, column, reading, misfits }),
      misfits,
    }));
  }

  private quantilesOf(column: number, how: ColumnReading): { quantiles: Quantiles; misfits: Misfits } {
    return this.once("quantiles", column, how, (reading, misfits) => {
      const { space, groups, pages, scratch } = this;
      const quantiles = new Quantiles({ space, groups, pages, scratch }, { column, reading, misfits });
      this.quantiles.push(quantiles);
      return { quantiles, misfits };
    });
  }

  private distinctOf(column: number, how: ColumnReading): Distinct {
    return this.once("distinct", column, how, (reading) => {
      this.pairSpace ??= new Workspace();
      const source = { by: this.settings.by, column, reading };
      const distinct = new Distinct(this.space, this.pairSpace, source, this.scratch);
      this.distincts.push(distinct);
      return distinct;
    });
  }

  private once<T>(
    kind: number | string,
    column: number,
    how: ColumnReading,
    make: (reading: number, misfits: Misfits) => T,
  ): T {
    const readingName = JSON.stringify(how);
    const name = `${kind} ${column} ${readingName}`;
    const { shared } = this;
    if (!shared.has(readingName)) shared.set(readingName, putReadings(this.space.machine, [how]));
    if (!shared.has(name)) {
      const misfits = new Misfits();
      this.misfits.push(misfits);
      shared.set(name, make(shared.get(readingName) as number, misfits));
    }
    return shared.get(name) as T;
  }

  /** Counts the rows, and returns the address of the group of each. */
  private identify({ cells, rowCount }: Cells): number {
    const { space, groups } = this;
    if (this.by.count > 0) {
      const keys = this.readsValues ? space.select(this.by) : space.put(cells);
      return this.countsRows ? groups.add(keys, rowCount) : groups.identify(keys, rowCount);
    }
    (groups.counts[0] as number) += rowCount;
    const zeros = space.reserve(this.zeros, rowCount * 4);
    space.wordsAt(zeros, rowCount).fill(0);
    return zeros;
  }

  /** Without keys, the one group is there even if no row is. */
  private addOnlyGroup(): void {
    if (this.by.count === 0) this.groups.identify(this.space.put(Uint8Array.of(ROW_END)), 1);
  }
}
