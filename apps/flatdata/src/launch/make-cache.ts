// A step of the build. It runs everyday commands, and keeps the bytecode that they needed, as compiling is
// most of what flatdata adds to the start of Node.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { compileBundle, readProgram } from "./bundle.js";
import { writeBytecode } from "./bytecode.js";

/** Only the commonest, as all that is kept must be loaded at every start. */
const COMMANDS = ["csv2tsv", "csv2json", "count", "select id"];

const dist = resolve("dist");
const scratch = mkdtempSync(join(tmpdir(), "flatdata-build-"));
const sample = join(scratch, "sample.csv");
writeFileSync(sample, `id,name,total\n${'1,"a, é",2.5\n2,b,3\n'.repeat(20)}`);

const program = readProgram(dist);
const { script, run } = compileBundle(dist, program);
const waiting = [...COMMANDS];

process.on("beforeExit", () => {
  const command = waiting.shift();
  if (command === undefined || process.exitCode) {
    writeBytecode(dist, program, script.createCachedData());
    return rmSync(scratch, { recursive: true });
  }
  process.argv.splice(2, Infinity, ...command.split(" "), sample);
  setImmediate(() => run(createRequire(join(dist, "main.js"))));
});
