import { execFile } from "node:child_process";
import { cpSync, mkdtempSync, readdirSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { promisify } from "node:util";
import ts from "typescript";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { codeBlocks, site } from "./code-blocks.js";

const modules = codeBlocks.filter(({ language }) => language === "ts" || language === "typescript");
const scripts = codeBlocks.filter(
  ({ language, runs, code }) => language === "sh" && runs && isFlatdataOnSamples(code),
);

const folders = new Map();
const sourceOf = (block) => join(folders.get(block), "example.mts");
let scratch;
let program;

beforeAll(() => {
  scratch = mkdtempSync(join(tmpdir(), "procflow-examples-"));
  symlinkSync(join(site, "node_modules"), join(scratch, "node_modules"), "junction");
  // pnpm links no command that is unbuilt at install time, as flatdata is in a fresh clone.
  symlinkSync(createRequire(import.meta.url).resolve("@procflow/flatdata/bin"), join(scratch, "flatdata"));
  for (const block of modules) {
    folders.set(block, copySamples());
    // The padding gives each line the number that it has in the page.
    writeFileSync(sourceOf(block), "\n".repeat(block.line) + block.code);
  }
  program = ts.createProgram(modules.map(sourceOf), {
    strict: true,
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.NodeNext,
    lib: ["es2023", "esnext.disposable", "dom", "dom.iterable", "dom.asynciterable"].map(
      (name) => `lib.${name}.d.ts`,
    ),
    types: ["node"],
    skipLibCheck: true,
  });
});

afterAll(() => rmSync(scratch, { recursive: true, force: true }));

test("examples are found in the manual and in the READMEs", () => {
  expect(modules.map(({ page }) => page)).toEqual(
    expect.arrayContaining(["apps/docs/index.md", "packages/transforms/README.md"]),
  );
});

describe("type-checks", () => {
  test.for(modules)("$name", (block) => {
    const file = program.getSourceFile(sourceOf(block));
    const faults = ts.getPreEmitDiagnostics(program, file).map(({ start = 0, messageText }) => {
      const line = file.getLineAndCharacterOfPosition(start).line + 1;
      return `${block.page}:${line}: ${ts.flattenDiagnosticMessageText(messageText, "\n")}`;
    });
    expect(faults).toEqual([]);
  });
});

describe.concurrent("runs", () => {
  test.for(modules.filter(({ runs }) => runs))("$name", async (block, { expect }) => {
    program.emit(program.getSourceFile(sourceOf(block)));
    const { stderr } = await runIn(folders.get(block), process.execPath, ["example.mjs"]);
    expect(stderr).not.toMatch(/Warning:/);
  });

  test.for(scripts)("$name", async ({ code }, { expect }) => {
    const running = runIn(copySamples(), "bash", ["-eo", "pipefail", "-c", code]);
    await expect(running).resolves.toBeDefined();
  });
});

/** Other shell blocks install things or name files that only the reader has. */
function isFlatdataOnSamples(code) {
  const commands = code.replace(/'[^']*'|"[^"]*"|(^|\s)#.*|\\\n/gm, " ").split(/[\n|;]|&&/);
  const names = commands.map((command) => command.trim().split(/\s/)[0]).filter(Boolean);
  return (
    names.includes("flatdata") &&
    names.every((name) => /^(flatdata|cat|cut|grep|gzip|head|printf|sort|tail|uniq|wc)$/.test(name)) &&
    readdirSync(join(site, "samples")).some((sample) => code.includes(sample))
  );
}

function copySamples() {
  const folder = mkdtempSync(join(scratch, "example-"));
  cpSync(join(site, "samples"), folder, { recursive: true });
  return folder;
}

/** Rejects, with stderr in the message, unless the command ends by itself with code 0. */
function runIn(cwd, command, args) {
  const env = { ...process.env, PATH: scratch + delimiter + process.env.PATH };
  const running = promisify(execFile)(command, args, { cwd, env, timeout: 45_000 });
  running.child.stdin.end();
  return running;
}
