import type { Input } from "../data/inputs.js";
import type { Store } from "../data/store.js";
import type { Contestant } from "./contestant.js";

/** A speed ratio to the fastest of `peers`, or a limit on our time or memory. */
export type Target = { ratio: number; peers: string[] } | { ms: number } | { peakMb: number };

export interface Contest {
  /** What a run gets through, for a unit of speed. */
  amount?: number | undefined;
  contestants: Contestant[];
  /** How often each contestant runs, where the schedule would take too long. */
  runs?: number;
}

/** A job on one input. */
export interface Case {
  id: string;
  label: string;
  /** Whether the input is a real file. */
  isReal?: boolean;
  targets: Target[];
  /** How often each contestant is timed, where the usual schedule would take too long. */
  runs?: number;
  /** Makes the data. */
  setUp(): Contest | Promise<Contest>;
}

export type Unit = "s" | "ms" | "µs" | "MB/s" | "million items/s" | "million lines/s";

/** A job on all its inputs. */
export interface Section {
  title: string;
  about: string;
  unit: Unit;
  cases: Case[];
}

/** What the sections are made from. */
export interface Context {
  store: Store;
  mb: number;
  hasMiller: boolean;
}

/** A contestant's median time. */
export interface Timed {
  name: string;
  seconds: number;
  runs: number;
  peakBytes?: number;
}

export type Entry = Timed | { name: string; wrong: true };

export interface Result {
  amount?: number | undefined;
  /** Ours comes first. */
  entries: Entry[];
}

/** A section with only its measured cases. */
export type Measured = Omit<Section, "cases"> & { cases: (Case & { result: Result })[] };

/** One case of a job for each input. */
export function onEach(
  inputs: Input[],
  id: string,
  targets: Target[] | ((input: Input) => Target[]),
  setUp: (input: Input) => Promise<Contest>,
): Case[] {
  return inputs.map((input) => ({
    id: `${id}/${input.name}`,
    label: input.name,
    isReal: input.isReal,
    targets: Array.isArray(targets) ? targets : targets(input),
    setUp: () => setUp(input),
  }));
}

export const over = (peer: string, ratio: number): Target => ({ ratio, peers: [peer] });
