import type { ParseError } from "@procflow/csv-wasm";
import type { Spill } from "@procflow/csv-wasm/cells";
import type { Notation } from "@procflow/csv-wasm/values";
import type { Enumerable } from "@procflow/iter";
import type { Awaitable } from "@procflow/iter/engine";
import type { Notice, Progress } from "@procflow/transforms";
import type { RowReader, TableFormat } from "../formats/format.js";
import type { OpenFeed } from "./feed.js";
import type { Origin, Rows } from "./rows.js";
import type { Layout, Sample, Shape } from "./shape.js";
import type { BoundStep } from "./step.js";

/** All that a `Table` is: where its rows come from, and what is done with them. Nothing in it is open. */
export interface Plan {
  readonly source: RowSource;
  /** Where the source is a part of a file: the whole file, whose first rows are the sample. */
  readonly sampleFrom?: RowSource | undefined;
  readonly steps: readonly Step[];
  readonly settings: Settings;
  /** The same steps as operators on the source's own objects, as long as every step is one. */
  readonly operators?: readonly ObjectOperator[] | undefined;
  /** The source is made of objects, so that operators alone need no cells. */
  readonly isOfObjects?: boolean;
  /** Set if the rows are still objects, and there is no step. */
  readonly feed?: OpenFeed | undefined;
}

/** Who takes a table's objects: a loop, a writer of JSON, which holds any value, or a writer of rows. */
export type ObjectTaker = "loop" | "json" | "rows";

export type ObjectOperator = (items: Enumerable<unknown>) => Enumerable<unknown>;

/** What holds for every step of a plan. */
export interface Settings {
  /** Hears each notice, and the file that it is about. */
  tell(notice: Notice, file?: string): void;
  /** How the values of the input are written. */
  readonly notation: Notation;
  readonly onError?: ((error: ParseError) => void) | undefined;
  readonly onProgress?: ((progress: Progress) => void) | undefined;
  /** The number of threads. By default the size of the file decides. */
  readonly jobs?: number | undefined;
  /** The bytes that a step may hold before it uses a temporary file. */
  readonly memory?: number | undefined;
  /** About the output of one range of a shared file. Tests make it small, to cut a file at every kind of place. */
  readonly rangeBytes?: number | undefined;
}

/** One step of a plan. */
export interface Step {
  /** Throws a `TableError` if the step does not fit these columns. */
  bind(input: Shape, context: StepContext): Awaitable<BoundStep>;
  /** It also runs on an empty input, which has no columns to check. Other steps are then left out. */
  readonly bindsEmpty?: boolean;
}

/** What a source or a step may ask of the pass that it runs in. What it opens here is closed with the pass. */
export interface PassContext {
  readonly settings: Settings;
  createSpill(): Spill;
  /** Closes something with the pass, once no step can use it any more. */
  own<T extends { close(): unknown }>(resource: T): T;
  /** Opens a pass over another table. */
  open(plan: Plan): Promise<OpenPass>;
}

export interface StepContext extends PassContext {
  /**
   * The first rows of the source, whole and before any step. They are read ahead once, and not lost. With `bytes`,
   * fewer rows will do if they have that size. Unless the sample is watched, use it before the pass gives rows.
   */
  sample(bytes?: number): Promise<Sample>;
  /**
   * For an input that may be slow: keeps the first rows as they pass, so that `sample` can still be called later.
   * It gives false for a regular file, whose sample costs no wait.
   */
  watchSample(): Promise<boolean>;
  /** What has been read of the sample. It is complete once it is enough to decide how a column is read. */
  sampleSoFar(): Sample & { readonly isComplete: boolean };
}

/** A pass whose columns are known. Its rows can be read once. */
export interface OpenPass extends Pick<StepContext, "settings" | "sample"> {
  readonly shape: Shape;
  /** The columns before the first step. */
  readonly sourceShape: Shape;
  /** The format of its first file. */
  readonly format: TableFormat | undefined;
  /** The rows, with the `wanted` columns or all. Read each part to its end before asking for the next. */
  parts(wanted?: Layout): AsyncIterable<Iterable<Rows>>;
}

/** Starts one pass over the rows that a plan begins with. It opens nothing yet. */
export type RowSource = (context: PassContext) => SourcePass;

export interface SourcePass {
  open(): Promise<Shape>;
  /** The format of the first file, once it is open. */
  readonly format?: TableFormat | undefined;
  /** Each file, open until the next is asked for. */
  segments(): AsyncIterable<Segment> | Iterable<Segment>;
  /** How much of the input has been read. */
  progress?(): Omit<Progress, "rows">;
  /** Its own objects, to read in place of `segments`, where they serve `taker` better than cells would. */
  asObjects?(taker: ObjectTaker): Promise<Enumerable<unknown> | undefined>;
  /** Its values as compact JSON, in place of all else, if it is known to be JSON. */
  asJson?(array: boolean): Promise<AsyncIterable<Iterable<Uint8Array>> | undefined>;
  /** Ends every read, also one that waits for a silent input. It may be called at any time, and again. */
  close(): Promise<void>;
}

/** The rows of one file of a source. */
export interface Segment {
  readonly reader: RowReader;
  readonly origin: Origin;
  /** Where the file has each column of the source, or LACKING. Undefined if it has just those, in their order. */
  readonly places?: readonly number[] | undefined;
  /** Set if threads can read the file. */
  readonly shared?: SharedFile | undefined;
}

/** A regular file that is open, so that other threads can read it at any offset. */
export interface SharedFile {
  readonly descriptor: number;
  readonly size: number;
  /** How far the pass has come, and the newest chunk of the text, in or near which a fault lies. */
  readonly progress: { bytesRead: number; latest: Uint8Array };
  /** Keeps the descriptor open, even if the file is closed meanwhile, until the function that it returns is called. */
  hold(): () => void;
}

/** The plan with one more step. */
export function withStep(plan: Plan, step: Step, operator?: ObjectOperator): Plan {
  const operators = operator && plan.operators && [...plan.operators, operator];
  return { ...plan, steps: [...plan.steps, step], operators, feed: undefined };
}
