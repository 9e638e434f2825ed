#!/usr/bin/env node
import { runProgram } from "./program.js";
import { UsageError } from "./report/errors.js";
import { say } from "./report/stderr.js";

runProgram(process.argv.slice(2)).then(
  (status) => {
    process.exitCode = status;
  },
  (error: unknown) => {
    say(error instanceof Error ? error.message : String(error));
    process.exitCode = error instanceof UsageError ? 2 : 1;
  },
);
