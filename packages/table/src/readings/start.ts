// How a step learns the readings of its columns. They are decided in csv-wasm, from the first rows of the source.
// A column that an earlier step has made is not in the source, so the step's own first rows decide for it.
import { Reshaper, toStrings } from "@procflow/csv-wasm/cells";
import { type Clues, type Decision, decideReading, SAMPLE_BYTES, Survey } from "@procflow/csv-wasm/internal";
import type { StepContext } from "../plan/plan.js";
import { copyRows, type Rows } from "../plan/rows.js";
import type { Sample } from "../plan/shape.js";
import { type Column, type Home, type Layout, type OtherTable, type Slot, slotsOf } from "../plan/shape.js";
import type { RunningStep, Work } from "../plan/step.js";
import { tellRemarks } from "./notices.js";
import { doubtMixed } from "./other-tables.js";
import { Surveys } from "./surveys.js";

/** Says how a column is read. It works only while the step starts. */
export type Decide = (column: Column, clues?: Omit<Clues, "separator">) => Decision;

type Started = Pick<RunningStep, "work" | "task" | "finish">;

/** Lets a step pass rows on before the readings are known, as it should where the input is slow. */
export interface Meanwhile {
  /** Starts the step as if all values were plain. What its work gathers is merged into the later work. */
  start(): Started;
  /** Hears each of the first values of a column, and says whether every reading still gives that work's result. */
  accepts(column: Column, text: string): boolean;
}

const VALUE_TYPES: readonly unknown[] = ["number", "bigint", "amount", "date", "boolean"];

/** Whether the user has asked for a column as strings. The strings of a file's schema may still hold other values. */
export function isGivenAsText({ slot }: Column): boolean {
  return slot.type === "string" && slot.isText === true;
}

/** Whether a column's cells are tagged values, which need no look at the first rows. */
export function isTyped({ slot }: Column): boolean {
  return VALUE_TYPES.includes(slot.type);
}

/** Calls `start` once the readings of `columns` can be decided, which may be only after the first rows have come. */
export async function startWithReadings(
  context: StepContext,
  layout: Layout,
  columns: readonly Column[],
  start: (decide: Decide) => Started,
  meanwhile?: Meanwhile,
): Promise<Started> {
  const work = new DecidingWork(context, layout, columns, start);
  try {
    await work.readOthers();
    const isSlow = meanwhile && work.canRunMeanwhile && (await context.watchSample());
    if (!isSlow) await work.readSource();
    if (meanwhile && !work.running && work.canRunMeanwhile) work.runMeanwhile(meanwhile);
    return work.running ?? { work, finish: () => work.finish() };
  } catch (error) {
    work.close();
    throw error;
  }
}

/** Stands in for a step's work until its readings are known. */
class DecidingWork implements Work {
  running: Started | undefined = undefined;
  private early: (Started & Pick<Meanwhile, "accepts">) | undefined = undefined;
  private readonly sourceIndexes: Map<Slot, number>;
  /** The columns without a type, by the rows that decide for them. */
  private ofSource: Column[];
  private readonly ofOwn: Column[];
  /** The columns of other tables, and then the surveys of those tables' samples that decide for them. */
  private readonly ofOthers: Column[];
  private readonly surveyed = new Map<Slot, [Survey, number]>();
  private readonly otherSurveys = new Map<OtherTable, Survey>();
  private sourceSurvey: Surveys | undefined = undefined;
  private readonly ownSurvey: Surveys;
  private readonly held: Rows[] = [];
  /** How many batches of the source's sample the early work has accepted. */
  private accepted = 0;

  constructor(
    private readonly context: StepContext,
    private readonly layout: Layout,
    columns: readonly Column[],
    private readonly start: (decide: Decide) => Started,
  ) {
    const open = [...new Set(columns)].filter((column) => !isTyped(column));
    this.sourceIndexes = indexesOf(slotsOf(context.sampleSoFar().shape.columns));
    const own = open.filter(({ slot }) => !slot.home);
    this.ofOthers = open.filter(({ slot }) => slot.home);
    this.ofSource = own.filter(({ slot }) => this.sourceIndexes.has(slot));
    this.ofOwn = own.filter(({ slot }) => !this.sourceIndexes.has(slot));
    this.ownSurvey = new Surveys(layout, context.settings.notation);
  }

  /** Early work would not hear the values of the columns that another table's sample has decided. */
  get canRunMeanwhile(): boolean {
    return this.needsRows && this.surveyed.size === 0;
  }

  /** Surveys the samples of other tables. The step's own rows decide for a column that they cannot speak for. */
  async readOthers(): Promise<void> {
    for (const column of this.ofOthers) {
      const { table, slot } = column.slot.home as Home;
      const { shape, rows } = await table.sample();
      const index = shape.columns.findIndex((each) => each.slot === slot);
      let survey = this.otherSurveys.get(table);
      if (!survey) {
        survey = new Survey(shape.columns.length, table.notation);
        this.otherSurveys.set(table, survey);
        for (const part of rows) survey.add(part);
      }
      if (index < 0 || survey.hasSeveralUnits(index)) this.ofOwn.push(column);
      else this.surveyed.set(column.slot, [survey, index]);
    }
  }

  private get needsRows(): boolean {
    return this.ofSource.length + this.ofOwn.length > 0;
  }

  runMeanwhile({ start, accepts }: Meanwhile): void {
    this.early = { ...start(), accepts };
  }

  /** Waits for the source's sample if it is needed, and starts the step if that is enough. */
  async readSource(): Promise<void> {
    if (this.ofSource.length > 0) this.surveySource(await this.context.sample(SAMPLE_BYTES));
    if (this.ofOwn.length === 0) this.settle();
  }

  *push(rows: Rows): Generator<Rows | Promise<void>> {
    if (this.running) return yield* this.running.work.push(rows);
    this.ownSurvey.add(rows);
    if (this.held.length === 0) {
      if (this.early && this.isAccepted(this.early, rows)) return yield* this.early.work.push(rows);
      if (this.ofSource.length > 0 && !this.sourceSurvey) {
        let sample: Sample | undefined;
        yield this.context.sample(SAMPLE_BYTES).then((read) => {
          sample = read;
        });
        this.surveySource(sample as Sample);
      }
    }
    if (this.ofOwn.length > 0 && !this.ownSurvey.isFull) this.held.push(copyRows(rows));
    else yield* this.release(rows);
  }

  *end(): Generator<Rows | Promise<void>> {
    if (!this.running) {
      if (this.ofSource.length > 0 && !this.sourceSurvey) this.surveySource(this.context.sampleSoFar());
      yield* this.release();
    }
    yield* this.running?.work.end?.() ?? [];
  }

  finish(): void {
    (this.running ?? this.early)?.finish?.();
  }

  close(): void {
    for (const part of [this.sourceSurvey, this.ownSurvey, this.early?.work, this.running?.work])
      part?.close();
    for (const survey of this.otherSurveys.values()) survey.close();
  }

  private isAccepted({ accepts }: Pick<Meanwhile, "accepts">, rows: Rows): boolean {
    const sample = this.context.sampleSoFar();
    const acceptsAll = (part: Rows, columns: readonly Column[], indexes: Map<Slot, number>) =>
      columns.every((column) =>
        textsOf(part, indexes.get(column.slot) as number).every((text) => accepts(column, text)),
      );
    if (this.ofSource.length > 0 && sample.isComplete) return false;
    if (this.ofOwn.length > 0 && this.ownSurvey.isFull) return false;
    const news = sample.rows.slice(this.accepted);
    this.accepted = sample.rows.length;
    return (
      news.every((part) => acceptsAll(part, this.ofSource, this.sourceIndexes)) &&
      acceptsAll(rows, this.ofOwn, indexesOf(this.layout))
    );
  }

  private surveySource({ shape, rows }: Sample): void {
    const survey = new Surveys(slotsOf(shape.columns), this.context.settings.notation);
    this.sourceSurvey = survey;
    for (const part of rows) survey.add(part);
    // An earlier step may have kept the rows of one currency.
    this.ofSource = this.ofSource.filter((column) => {
      const index = this.sourceIndexes.get(column.slot) as number;
      const isMixed = survey.of(index).hasSeveralUnits(index);
      if (isMixed) this.ofOwn.push(column);
      return !isMixed;
    });
  }

  private *release(...more: Rows[]): Generator<Rows | Promise<void>> {
    const { work } = this.settle();
    for (const rows of [...this.held.splice(0), ...more]) yield* work.push(rows);
  }

  private settle(): Started {
    const { shape } = this.context.sampleSoFar();
    const own = new Set(slotsOf(this.ofOwn));
    const ownIndexes = indexesOf(own.size > 0 ? this.layout : []);
    const running = this.start((column, clues) => {
      if (isTyped(column)) return decideByType(column, clues);
      const { slot } = column;
      const [surveys, indexes] = own.has(slot)
        ? [this.ownSurvey, ownIndexes]
        : [this.sourceSurvey as Surveys, this.sourceIndexes];
      const at = indexes.get(slot) as number;
      const [survey, index] = this.surveyed.get(slot) ?? [surveys.of(at), at];
      const { separator } = slot.home?.table ?? shape;
      const decision = decideReading(survey, index, { ...clues, separator });
      tellRemarks(this.context, doubtMixed(column, decision.reading.type));
      return decision;
    });
    this.running = running;
    this.sourceSurvey?.close();
    this.ownSurvey.close();
    for (const survey of this.otherSurveys.values()) survey.close();
    if (this.early) running.work.merge?.(this.early.work.take?.(), { rows: 0, lines: 0 });
    return running;
  }
}

/** A typed column's cells are plain numbers or ISO dates already, and its nulls are empty. */
export function decideByType({ slot: { type } }: Column, { wanted }: Clues = {}): Decision {
  const own = type === "boolean" ? "string" : type === "date" ? type : "number";
  return { reading: { type: wanted ?? own }, findings: [], first: undefined, isPlain: false };
}

function indexesOf(layout: Layout): Map<Slot, number> {
  return new Map(layout.map((slot, index) => [slot, index]));
}

function textsOf(rows: Rows, column: number): string[] {
  const reshaper = new Reshaper([column]);
  try {
    return Array.from(reshaper.push(rows), ({ cells }) => toStrings(cells).flat()).flat();
  } finally {
    reshaper.close();
  }
}
