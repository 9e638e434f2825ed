import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { csvParseRows } from "d3-dsv";
import { read } from "procflow";
import { fromCsvToRows, toTsv } from "procflow/transforms";
import { describe, expect, onTestFinished, test } from "vitest";
import { flatdataBin } from "../src/cases/contestant.js";
import { vegaFiles } from "../src/data/vega.js";

// As lines, so that a failure shows the row. The last is the empty text after the final LF.
const tsvLines = (rows) => [...rows.map((row) => row.join("\t")), ""];

describe.each(vegaFiles)("$name.csv from vega-datasets", ({ file, column, value }) => {
  const rows = csvParseRows(readFileSync(file, "utf8"));

  test.each([
    ["some rows", (row) => row[column] === value],
    ["the other rows", (row) => row[column] !== value],
  ])("the pipeline agrees with d3-dsv on %s", async (_, keep) => {
    const folder = mkdtempSync(join(tmpdir(), "bench-real-"));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    const out = join(folder, "out.tsv");

    await read(file).transform(fromCsvToRows()).filter(keep).transform(toTsv()).writeTo(out);

    const expected = rows.filter(keep);
    expect(expected.length).toBeGreaterThan(100);
    expect(readFileSync(out, "utf8").split("\n")).toEqual(tsvLines(expected));
  });

  test("flatdata csv2tsv agrees with d3-dsv", () => {
    const output = execFileSync(process.execPath, [flatdataBin, "csv2tsv", "-i", file], { maxBuffer: 1e7 });
    expect(output.toString().split("\n")).toEqual(tsvLines(rows));
  });
});
