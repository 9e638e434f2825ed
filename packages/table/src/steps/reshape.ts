import { Reshaper } from "@procflow/csv-wasm/cells";
import type { RunningStep, Work } from "../plan/step.js";

/** Gives rows just the cells at these indexes, in that order. A pass puts it wherever rows hold other columns than are needed. */
export function reshape(columns: number[]): RunningStep {
  return { work: new ReshapeWork(columns), task: { name: "reshape", settings: columns } };
}

export class ReshapeWork extends Reshaper implements Work {}
