import { statSync } from "node:fs";
import { usualShapes } from "./shapes.js";
import type { Store } from "./store.js";
import { vegaFiles } from "./vega.js";

/** A table that jobs run on, and the indexes of the columns that they use. */
export interface Input {
  name: string;
  isReal: boolean;
  /** A column of few values, and one of those, to filter on. */
  column: number;
  value: string;
  /** The columns of numbers. Jobs that need one take the last. */
  numbers: number[];
  /** The path of a CSV file of about this size. */
  csv(megabytes: number): Promise<string>;
}

const numbersOfShapes = { plain: [0, 5, 8, 10, 4], mixed: [0, 8, 10, 4], quoted: [0, 6] };

export const megabytesOf = (file: string) => statSync(file).size / 1e6;

/** The files of vega-datasets, with their rows repeated up to the size. */
export function realInputs(store: Store): Input[] {
  return vegaFiles.map(({ file, ...columns }) => ({
    ...columns,
    isReal: true,
    csv: (megabytes) => store.file(file, { copies: Math.ceil(megabytes / megabytesOf(file)) }),
  }));
}

export function generatedInputs(store: Store): Input[] {
  return usualShapes.map((name) => ({
    name,
    isReal: false,
    column: 3,
    value: "active",
    numbers: numbersOfShapes[name],
    csv: (megabytes) => store.csv(name, megabytes),
  }));
}
