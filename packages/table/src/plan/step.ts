// What a step is. A pass first binds each step to the columns before it, then asks the steps from last to first
// which columns they need, and then starts them on rows that hold only those.
import type { Shift } from "@procflow/csv-wasm/cells";
import type { Awaitable } from "@procflow/iter/engine";
import type { Wording } from "@procflow/transforms/internal";
import type { Origin, Rows } from "./rows.js";
import type { Layout, Shape } from "./shape.js";

/** A step that knows its columns. */
export interface BoundStep {
  /** The columns after it. */
  readonly shape: Shape;
  /** The columns that it needs, to give those that are `wanted`. Undefined means whole rows, as they are. */
  needs(wanted: Layout | undefined): Layout | undefined;
  /** Its rows must hold just the columns that it needs, in that order. Otherwise they may hold others too. */
  readonly isExact?: boolean;
  /** Gives nothing if the rows can pass untouched. */
  start?(layout: Layout, wanted: Layout | undefined): Awaitable<RunningStep | undefined>;
}

/** A step that is ready for rows. */
export interface RunningStep {
  readonly work: Work;
  /** What the rows that it gives hold. By default that is what it was given. */
  readonly layout?: Layout;
  /** How another thread starts the same work. A step without one runs on the main thread alone. */
  readonly task?: Task;
  /** It runs JavaScript for each row, so threads gain on a smaller file. */
  readonly isCostly?: boolean;
  /** It gives no row before it has had them all. */
  readonly absorbs?: boolean;
  /** The error to give when what it holds does not fit in memory. */
  readonly ifFull?: Wording;
  /** Gives its notices, once the pass has succeeded. */
  finish?(): void;
}

/** A name in run/works.ts, and settings that can be cloned. */
export interface Task {
  readonly name: string;
  readonly settings: unknown;
}

/** What a step does with rows. It may give a promise in place of rows, and is then resumed when that has settled. */
export interface Work<Part = unknown> {
  push(rows: Rows): Iterable<Rows | Promise<void>>;
  /** The rows that it has held back. */
  end?(): Iterable<Rows | Promise<void>>;
  /** It wants no more rows, so the pass stops reading. */
  readonly isDone?: boolean;
  /** On a thread: gives all that it has gathered, as data that can be cloned, and forgets it. */
  take?(): Part;
  /** Adds what was taken from the next range of the input. */
  merge?(part: Part, before: Shift & Origin): void;
  close(): void;
}
