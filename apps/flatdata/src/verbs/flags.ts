import { InvalidArgumentError } from "commander";
import { wholeNumber } from "../arguments.js";
import type { FlagDefinition } from "../flags.js";
import type { Job } from "../job.js";

/** The flags that belong to single verbs. */
interface VerbFlags {
  drop?: boolean;
  vertical?: boolean;
  rows?: number;
  skip?: number;
  source?: string;
  and?: string[];
  invert?: boolean;
  ignoreCase?: boolean;
  select?: string;
  by?: string;
  numeric?: boolean;
  reverse?: boolean;
  memory?: number;
  left?: boolean;
  rightColumn?: string;
  outDir?: string;
  force?: boolean;
}

export type VerbJob = Job<VerbFlags>;
export type OwnFlags = { [Name in keyof VerbFlags]?: FlagDefinition };

export function rowsFlag(help: string): FlagDefinition {
  return ["-n, --rows <n>", help, wholeNumber(0)];
}

/** The `sort` of a shell has another -n. */
export function sortLimit(text: string): number {
  if (/^\d{1,15}$/.test(text)) return Number(text);
  throw new InvalidArgumentError("Give a number of rows. To sort as numbers, use --numeric.");
}

/** For a flag that may be repeated. */
export function addToList(text: string, before?: unknown): string[] {
  return [...((before as string[] | undefined) ?? []), text];
}

export function byteSize(text: string): number {
  const [, amount, unit = ""] = /^(\d+(?:\.\d+)?) ?(?:([kmg])i?)?b?$/i.exec(text) ?? [];
  const bytes = Math.floor(Number(amount) * 1024 ** (unit ? "kmg".indexOf(unit.toLowerCase()) + 1 : 0));
  if (bytes >= 1) return bytes;
  throw new InvalidArgumentError("Give a size such as 64M or 1G, or a number of bytes.");
}
