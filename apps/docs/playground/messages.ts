import type { Notice } from "@procflow/transforms";

/** The options of `readTable` or `writeTable` that the user has chosen. `onError` is "skip", in place of a function. */
export type Settings = Readonly<Record<string, unknown>>;

/** Whether an option is one of `readTable` or one of `writeTable`. */
export type Side = "read" | "write";

/** The one job of a worker: to read the file, or with `write` to convert it. */
export interface Request {
  file: File;
  read: Settings;
  write?: Settings;
}

export interface Progress {
  /** From 0 to 1. Undefined if the format is not read from start to end. */
  fraction: number | undefined;
  seconds: number;
}

/** What the start of the file shows. */
export interface Outline {
  format: string | undefined;
  /** `type` is the one that `types: "auto"` gives the column. */
  columns: { name: string; type: string | undefined }[];
}

/** The first rows as they would be written, cut to what a page can show. */
export interface Preview {
  header: string[];
  rows: string[][];
  /** The number of columns before the cut. */
  columnCount: number;
}

/** A converted file. It lives as long as the worker that made it. */
export interface Output {
  url: string;
  size: number;
}

/** A notice or an error, with the settings that its advice names. An undefined value names an option alone. */
export interface Remark {
  kind: Notice["kind"] | "error";
  text: string;
  side: Side;
  remedies: Settings[];
}

/** What a worker has found so far. Each message adds to the ones before. */
export interface Report {
  outline?: Outline | undefined;
  guessed?: Settings | undefined;
  remarks?: Remark[];
  preview?: Preview | undefined;
  progress?: Progress;
  rowCount?: number;
  output?: Output;
  error?: Remark;
  done?: boolean;
}
