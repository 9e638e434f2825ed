// How a step learns the readings of its columns. They are decided in csv-wasm, from the first rows of the source.
// A column that an earlier step has made is not in the source, so the step's own first rows decide for it.
import { Reshaper, toStrings } from "@procflow/csv-wasm/cells";
import { type Clues, type Decision, decideReading, SAMPLE_BYTES, Survey } from "@procflow/csv-wasm/internal";
import type { Sample, StepContext } from "../plan/plan.js";
import { copyRows, type Rows } from "../plan/rows.js";
import { type Column, type Layout, type Slot, slotsOf } from "../plan/shape.js";
import type { RunningStep, Work } from "../plan/step.js";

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
    const isSlow = meanwhile && work.needsRows && (await context.watchSample());
    if (!isSlow) await work.readSource();
    if (meanwhile && !work.running) work.runMeanwhile(meanwhile);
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
  private sourceSurvey: Survey | undefined = undefined;
  private readonly ownSurvey: Survey;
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
    this.ofSource = open.filter(({ slot }) => this.sourceIndexes.has(slot));
    this.ofOwn = open.filter(({ slot }) => !this.sourceIndexes.has(slot));
    this.ownSurvey = new Survey(layout.length, context.settings.notation);
  }

  get needsRows(): boolean {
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
    const survey = new Survey(shape.columns.length, this.context.settings.notation);
    this.sourceSurvey = survey;
    for (const part of rows) survey.add(part);
    // An earlier step may have kept the rows of one currency.
    this.ofSource = this.ofSource.filter((column) => {
      const isMixed = survey.hasSeveralUnits(this.sourceIndexes.get(column.slot) as number);
      if (isMixed) this.ofOwn.push(column);
      return !isMixed;
    });
  }

  private *release(...more: Rows[]): Generator<Rows | Promise<void>> {
    const { work } = this.settle();
    for (const rows of [...this.held.splice(0), ...more]) yield* work.push(rows);
  }

  private settle(): Started {
    const { separator } = this.context.sampleSoFar().shape;
    const own = new Set(slotsOf(this.ofOwn));
    const ownIndexes = indexesOf(own.size > 0 ? this.layout : []);
    const running = this.start((column, clues) => {
      if (isTyped(column)) return decideByType(column, clues);
      const [survey, indexes] = own.has(column.slot)
        ? [this.ownSurvey, ownIndexes]
        : [this.sourceSurvey, this.sourceIndexes];
      return decideReading(survey as Survey, indexes.get(column.slot) as number, { ...clues, separator });
    });
    this.running = running;
    this.sourceSurvey?.close();
    this.ownSurvey.close();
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
