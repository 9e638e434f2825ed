import type { FlagName, Flags } from "./flags.js";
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
  /** The shared flags that it takes, and those among them that its own help lists. */
  flags: readonly FlagName[];
  shows?: readonly FlagName[];
  /** Flags that no other command has, and the name of one that must be given. */
  own?: { [Name in keyof Own]-?: FlagDefinition } & Record<string, FlagDefinition>;
  required?: string;
  /** Lines of help that follow the flags. */
  notes?: readonly string[];
  examples: readonly string[];
  /** Whether this call runs an expression or a regular expression, which may never end. */
  runsUserCode?(flags: Flags & Own, operand: string): boolean;
  run(job: Job<Own>, operand: string): Promise<void>;
}
