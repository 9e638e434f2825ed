import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, onTestFinished, test } from "vitest";
import { writeAll } from "../drive.js";

const guard = (field, format = "csv", options = {}) =>
  writeAll([[field]], format, { escapeFormulas: true, crlf: false, ...options })
    .toString()
    .slice(0, -1);

// biome-ignore format: a list
const harmless = [
  "-4.5", "+1e-3", "-.5", "-1,234.56", "-1.814,74", "-3%", "-3,5 %", "-1 234,5", "-1\u202f234", "-1'234.50",
  "-12,34,567", "-$400.00", "-400 €", "-1;-2", "a=b", "a; =b", "é", "Ａ", "",
];

test.each(harmless)("%j is left alone", (field) => {
  expect(guard(field, "tsv", { dialect: "postgres" })).toBe(field);
});

// biome-ignore format: a list
const formulas = ["=1", "@a", "-", "-$", "-1+2", "-1%+2", "-1e", "-$A$1", "+1 555 123", "＝1+1", "＋a", "－a", "＠a"];

test.each(formulas)("%j gets an apostrophe", (field) => {
  expect(guard(field)).toBe(`'${field}`);
});

test.each([
  ['"=1+1"', "tsv", {}, `'"=1+1"`],
  ['"=1+1"', "csv", {}, '"""=1+1"""'],
  ["x;=1+2;", "csv", {}, "x;'=1+2;"],
  ['x;"=1+2"', "csv", {}, `"x;'""=1+2"""`],
  ["x,=1+2", "csv", {}, '"x,=1+2"'],
  ["x,=1+2", "csv", { separator: ";" }, "x,'=1+2"],
  ["x\n=1+2", "csv", {}, `"x\n'=1+2"`],
  ["x\t=1+2", "tsv", { dialect: "escaped" }, "x\\t=1+2"],
  ["\tx", "csv", {}, "'\tx"],
])("%j in %s %j is written as %j", (field, format, options, written) => {
  expect(guard(field, format, options)).toBe(written);
});

const hasLibreOffice = spawnSync("soffice", ["--version"]).status === 0;

test.skipIf(!hasLibreOffice)(
  "LibreOffice runs no formula, and sees the numbers",
  { timeout: 180_000 },
  () => {
    const folder = mkdtempSync(join(tmpdir(), "procflow-formulas-"));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    const rows = ["=1+1", '"=1+1"', "x;=1+2;", "x,=1+2,", "-1,234.56", "-3%"].map((field) => ["a", field]);
    const names = ["open.csv", "open.tsv", "guarded.csv", "guarded.tsv"];
    for (const name of names) {
      const [kind, format] = name.split(".");
      const bytes = writeAll(rows, format, { escapeFormulas: kind === "guarded" });
      writeFileSync(join(folder, `${kind}-${format}.csv`), bytes);
    }
    // As its dialog proposes, it splits at commas, semicolons and tabs.
    const flags = ["--headless", "--infilter=CSV:44/59/9,34,76,1,,1033,false,true", "--convert-to", "fods"];
    const files = names.map((name) => `${name.replace(".", "-")}.csv`);
    const profile = `-env:UserInstallation=${pathToFileURL(join(folder, "profile"))}`;
    execFileSync("soffice", [profile, ...flags, ...files], { cwd: folder, stdio: "ignore" });

    const sheets = files.map((file) => readFileSync(join(folder, file.replace(/csv$/, "fods")), "utf8"));
    expect(sheets.map((sheet) => sheet.split("table:formula=").length - 1)).toEqual([2, 4, 0, 0]);
    expect(sheets[2]).toContain('office:value="-1234.56"');
    expect(sheets[2]).toContain('office:value="-0.03"');
  },
);
