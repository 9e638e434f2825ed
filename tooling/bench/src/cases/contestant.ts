import { fileURLToPath } from "node:url";
import type { View } from "../data/recipe.js";

export type Command = [string, ...string[]];

export interface Contestant {
  name: string;
  /** What to start for each timed run. */
  command: Command;
  /** An untimed run, whose stdout must have this digest, or one of these. */
  check?: { command?: Command; digest: string | string[]; view?: View };
  /** When its check fails, it is left out and the run goes on. */
  mayBeWrong?: boolean;
}

/** The name of our contestant, which comes first in every case. */
export const us = "procflow";
export const copyLoop = "copy loop";
export const oneThread = "--jobs 1";
export const untyped = "without --types";
export const plainValues = "plain values";
export const theCommand = "flatdata";
export const aTenth = "a tenth";
/** Those that only set a scale, and so are no rivals. */
export const baselines = [theCommand, aTenth, copyLoop, oneThread, untyped, plainValues];

/** The folder of the programs that are timed, a package with the peers as its dependencies. */
export const contestantsFolder = fileURLToPath(new URL("../../contestants/", import.meta.url));
export const flatdataBin = fileURLToPath(
  new URL("../../../../apps/flatdata/dist/flatdata.js", import.meta.url),
);

/** The command of a program in contestants/ that is timed as a whole process. */
export const program = (name: string, ...args: string[]): Command => [
  process.execPath,
  `dist/${name}.js`,
  ...args,
];

export const flatdata = (...args: string[]): Command => [process.execPath, flatdataBin, ...args];

/** A command of Node that also reports its peak memory. */
export const watched = ([node, ...args]: Command): Command => [
  node,
  "--require=./dist/peak-memory.cjs",
  ...args,
];

export const loop = (file: string): Contestant => ({ name: copyLoop, command: program("copy-loop", file) });

/** The command of an export of a file in contestants/, which is timed inside its process. */
export const job = (file: string, name: string, params: object) =>
  program("time", file, name, JSON.stringify(params));

/** Contestants from one file that take the same params. `exports` maps each one's name to its export. */
export function jobs(file: string, exports: Record<string, string>, params: object): Contestant[] {
  return Object.entries(exports).map(([name, entry]) => ({ name, command: job(file, entry, params) }));
}
