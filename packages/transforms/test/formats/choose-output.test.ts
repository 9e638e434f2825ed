import { expect, test } from "vitest";
import { chooseOutput, formatOfNameIn, TEXT_FORMATS } from "../../src/internal.js";

function choose(name, options = {}, formats = TEXT_FORMATS) {
  const { format, array, compression } = chooseOutput(name, options, formats);
  return [format?.name, array, compression?.name];
}

test.each([
  ["a.csv", {}, ["csv", false, undefined]],
  ["A.JSON.GZ", {}, ["json", true, "gzip"]],
  ["a.json", { array: false }, ["json", false, undefined]],
  ["a.json", { format: "csv" }, ["csv", false, undefined]],
  ["a.ndjson", {}, ["json", false, undefined]],
  ["a.gz", {}, [undefined, false, "gzip"]],
  ["a.xls", { format: "tsv" }, ["tsv", false, undefined]],
  ["a.tar/csv", {}, [undefined, false, undefined]],
  [undefined, {}, [undefined, false, undefined]],
])("%s with %j", (name, options, expected) => {
  expect(choose(name, options)).toEqual(expected);
});

test.each([
  ...["a.parquet", "a.xlsx", "a.xls", "a.ods", "a.arrow", "a.feather.gz"].map((name) => [name, undefined]),
  ...["a.tar", "a.tar.gz", "a.tgz", "a.csv.bz2", "a.csv.xz", "a.zip"].map((name) => [name, "csv"]),
])("%s is refused, with the format %s", (name, format) => {
  expect(() => choose(name, { format })).toThrow(expect.objectContaining({ code: "unwritable-format" }));
});

test("a caller's own formats are known by their names", () => {
  const formats = [...TEXT_FORMATS, { name: "parquet", extensions: ["parquet"] }];
  expect(choose("a.parquet", {}, formats)).toEqual(["parquet", false, undefined]);
  expect(formatOfNameIn("a.b.Parquet", formats)?.name).toBe("parquet");
  expect(formatOfNameIn("parquet", formats)).toBeUndefined();
});
