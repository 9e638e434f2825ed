import type { FlagName } from "./flags.js";
import type { Job } from "./job.js";
import type { FlagDefinition } from "./syntax/flag-values.js";

/** One command: its usage, its flags, and what it does. `Own` holds the values of the flags that only it has. */
export interface Command<Own = object> {
  name: string;
  summary: string;
  /** An argument that comes before the files. */
  operand?: [syntax: string, help: string];
  /** How many files it reads, if not one. */
  files?: "two" | "many";
  /** The format of the input, where the command fixes it. */
  from?: string;
  flags: readonly FlagName[];
  /** Flags that no other command has, and the name of one that must be given. */
  own?: { [Name in keyof Own]-?: FlagDefinition } & Record<string, FlagDefinition>;
  required?: string;
  /** Lines of help that follow the flags. */
  notes?: readonly string[];
  examples: readonly string[];
  run(job: Job<Own>, operand: string): Promise<void>;
}
