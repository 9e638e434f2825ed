import type { ConvertOptions, Format } from "@procflow/transforms";

/** How to read a file. All but `format` concern delimited text only, which includes TSV. */
export interface Settings {
  format: Exclude<Format, "tsv">;
  separator: string;
  quote: string | false;
  encoding: string;
  skipLines: number;
  lazyQuotes: boolean;
}

/** A format to download, with the options of its writer. */
export interface Target {
  label: string;
  format: Format;
  extension: string;
  options?: ConvertOptions;
}

/** The one job of a worker. Reading without settings detects them. */
export type Request =
  | { job: "read"; file: File; settings?: Settings }
  | { job: "convert"; file: File; settings: Settings; target: Target };

export interface Progress {
  /** From 0 to 1. */
  fraction: number;
  seconds: number;
}

/** The start of the file, cut to what a page can show. */
export interface Preview {
  rows: string[][];
  /** The fields of the widest of these rows, before the cut. */
  columnCount: number;
}

/** A converted file. It lives as long as the worker that made it. */
export interface Output {
  url: string;
  size: number;
}

/** What a worker has found so far. Each message adds to the ones before. */
export interface Report {
  detected?: Settings;
  preview?: Preview;
  progress?: Progress;
  rowCount?: number;
  output?: Output;
  error?: string;
  done?: boolean;
}
