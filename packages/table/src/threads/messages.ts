// What the threads of one pass say to each other. All of it can be cloned.
import type { ParserOptions, TabularFormat, WriterOptions } from "@procflow/csv-wasm";
import type { Format } from "@procflow/transforms";
import type { Task } from "../plan/step.js";

/** The work that is the same for every range of a file. */
export interface Assignment {
  /** The open file. Its name may lead to another file by now. */
  descriptor: number;
  format: Exclude<TabularFormat, "lazyrow">;
  /** How a parser reads rows from a line start in the middle of the file. */
  reading: ParserOptions;
  tasks: Task[];
  /** Undefined where a step gathers the rows. */
  writing: { format: Format; options: WriterOptions; repairs: boolean } | undefined;
}

/** What a thread starts with. The buffers are shared, as the engine collects garbage for each one that is handed over. */
export interface WorkerData {
  assignment: Assignment;
  buffers: SharedArrayBuffer[];
}

/** The rows that start between two offsets, or near them, as `guessRowStart` has it. */
export interface Range {
  index: number;
  from: number;
  to: number;
  /** Which of the crew's buffers takes the output. */
  slot: number;
}

/** What a range gave, on the guess that a row starts at `start`. */
export interface Done {
  start: number;
  /** The whole rows that were read from there. */
  read: { bytes: number; rows: number; lines: number };
  written: { bytes: number; rows: number };
  /** The kinds of repair that were made, and of oddity that were met. */
  repairs: string[];
  /** What each step has gathered. */
  parts: unknown[];
}

export interface Outcome {
  index: number;
  slot: number;
  /** Undefined if anything went wrong, for the main thread to find again in its place. */
  done: Done | undefined;
}
