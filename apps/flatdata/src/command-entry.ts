import type { Format } from "@procflow/transforms";
import type { FlagDefinition, FlagName } from "./flags.js";
import type { Job } from "./job.js";

/** What the program knows of a command before it runs it. */
export interface CommandEntry {
  name: string;
  summary: string;
  /** An argument that comes before the files. */
  operand?: [syntax: string, help: string];
  /** How many files it reads, if not one. */
  files?: "two" | "many";
  /** The format of the input, where the command fixes it. */
  from?: Format;
  flags: readonly FlagName[];
  /** Flags that no other command has, and the name of one that must be given. */
  own?: Record<string, FlagDefinition>;
  required?: string;
  /** Lines of help that follow the flags. */
  notes?: readonly string[];
  examples: readonly string[];
  run(job: Job<object>, operand: string): Promise<void>;
}
