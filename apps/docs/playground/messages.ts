import type { Format, Notice } from "@procflow/transforms";
import type { OpenOptions, TableWriterOptions } from "@procflow/transforms/table";

/** The reader's options that the user has chosen. The others are guessed. */
export type Settings = Omit<OpenOptions, "onError" | "onNotice" | "onRepair"> & { onError?: "stop" | "skip" };

/** A format to download, with the options of its writer. */
export interface Target {
  label: string;
  format: Format;
  extension: string;
  options?: TableWriterOptions;
}

/** The one job of a worker: to read the file, or with a target to convert it. */
export interface Request {
  file: File;
  settings: Settings;
  target?: Target;
}

export interface Progress {
  /** From 0 to 1. */
  fraction: number;
  seconds: number;
}

/** The start of the file, cut to what a page can show. */
export interface Preview {
  header: string[] | undefined;
  /** Each row, with its number as errors count it. */
  rows: { number: number; fields: string[] }[];
  /** The fields of the widest of these rows, before the cut. */
  columnCount: number;
}

/** A converted file. It lives as long as the worker that made it. */
export interface Output {
  url: string;
  size: number;
}

/** A notice or an error, with the settings that its advice names. */
export interface Remark {
  kind: Notice["kind"] | "error";
  text: string;
  remedies: Settings[];
}

/** What a worker has found so far. Each message adds to the ones before. */
export interface Report {
  guessed?: Settings;
  remarks?: Remark[];
  preview?: Preview;
  progress?: Progress;
  rowCount?: number;
  output?: Output;
  error?: Remark;
  done?: boolean;
}
