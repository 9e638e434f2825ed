import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath, pathToFileURL } from "node:url";
import ts from "typescript";
import { describe, expect, test } from "vitest";
import { refusalOf } from "../src/flags.js";

const released = fileURLToPath(new URL("../released/", import.meta.url));
const { resolve } = createRequire(import.meta.url);
const bin = resolve("@procflow/flatdata/bin");
const releases = readdirSync(released);
const table = (name) =>
  readFileSync(released + name, "utf8")
    .trimEnd()
    .split("\n")
    .map((line) => line.split("\t"))
    .map(([first, ...rest]) => [first, rest]);

/** Promises to readers of a field that programs only ever pass in, and which has since gained a value. */
const WIDENED_INPUTS = ['(now: Column) => now["type"] satisfies'];

/** The released promises that the built declarations break, after `edit` has changed their text. */
function brokenPromises(packages, edit = (text) => text) {
  const options = {
    strict: true,
    skipLibCheck: true,
    target: ts.ScriptTarget.ESNext,
    module: ts.ModuleKind.NodeNext,
    types: ["node"],
  };
  const host = ts.createCompilerHost(options);
  host.readFile = (file) => {
    if (file.startsWith(released) && file.endsWith(".txt.ts")) return ts.sys.readFile(file.slice(0, -3));
    const text = ts.sys.readFile(file);
    return text && /\/packages\/.*\.d\.ts$/.test(file) ? edit(text) : text;
  };
  const program = ts.createProgram(
    packages.map((name) => `${released}${name}.ts`),
    options,
    host,
  );
  return ts.getPreEmitDiagnostics(program).map(({ file, start, messageText }) => {
    const promise = file?.text.split("\n")[file.getLineAndCharacterOfPosition(start).line];
    return `${promise}\n${ts.flattenDiagnosticMessageText(messageText, "\n")}`;
  });
}

test("every released export keeps its type", () => {
  const packages = readdirSync(released, { recursive: true }).filter((name) => name.endsWith(".txt"));
  expect(packages.length).toBeGreaterThanOrEqual(6 * releases.length);
  const broken = brokenPromises(packages).filter(
    (text) => !WIDENED_INPUTS.some((start) => text.startsWith(start)),
  );
  expect(broken).toEqual([]);
});

test("a removal, a narrowed type and a widened result are each caught", () => {
  const edit = (text) =>
    text
      .replace("skipBlankLines?:", "renamed?:")
      .replace(/(type TsvDialect = )"plain" \|/, "$1")
      .replace("push(chunk: Uint8Array | string)", "push(chunk: Uint8Array)")
      .replace("toRows(): string[][]", "toRows(): string[][] | undefined");
  const broken = brokenPromises(["36e9d2a/csv-wasm.txt"], edit).join("\n");
  for (const name of ["skipBlankLines", "satisfies TsvDialect", '["push"]', '["toRows"]'])
    expect(broken).toContain(name);
});

describe.each(releases)("since %s", (release) => {
  test.each(table(`${release}/values.tsv`))("%s keeps its values", async (specifier, names) => {
    const file = resolve(specifier);
    const present = file.endsWith(".js") ? Object.keys(await import(pathToFileURL(file).href)) : [];
    expect(present).toEqual(expect.arrayContaining(names));
  });

  test.each(table(`${release}/flatdata.tsv`))("flatdata %s accepts its flags", (command, flags) => {
    expect(refusalOf(bin, command, flags)).toBeUndefined();
  });
});

test.each([
  ["a command that is gone", "gone", ["--trim"], "gone"],
  ["a flag that is gone", "csv2tsv", ["--trim", "--gone"], "--gone"],
  ["a switch that now needs a value", "csv2tsv", ["--comment"], "--comment"],
  ["a flag that no longer takes a value", "csv2tsv", ["--trim="], "--trim"],
])("%s is caught", (_, command, flags, named) => {
  expect(refusalOf(bin, command, flags)).toContain(named);
});
