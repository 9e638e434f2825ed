#!/usr/bin/env node
import { CommanderError } from "commander";
import { runProgram } from "./program.js";
import { UsageError } from "./report/errors.js";
import { say } from "./report/stderr.js";

runProgram(process.argv.slice(2)).catch((error: unknown) => {
  if (error instanceof CommanderError) {
    // Commander has said what it had to say.
    process.exitCode = error.exitCode === 0 ? 0 : 2;
    return;
  }
  say(error instanceof Error ? error.message : String(error));
  process.exitCode = error instanceof UsageError ? 2 : 1;
});
