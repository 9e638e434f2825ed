import { execFileSync, spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { describe, expect, test } from "vitest";
import { flatdata, folderWith } from "./binary.js";

const hasMiller = spawnSync("mlr", ["--version"]).status === 0;
if (!hasMiller) console.warn("Skipping the comparison with Miller, which needs mlr.");

const data = fileURLToPath(new URL("../node_modules/vega-datasets/data", import.meta.url));
const mlr = (args, input?) =>
  execFileSync("mlr", args, { cwd: data, input, encoding: "utf8", maxBuffer: 2 ** 28 });
const toObjects = (lines) =>
  lines
    .split("\n")
    .filter(Boolean)
    .map((line) => JSON.parse(line));
const miller = (...args) => toObjects(mlr(["--icsv", "--ojsonl", "--jvquoteall", ...args]));

async function ours(...args) {
  const result = await flatdata([...args, "--to", "json"], "", data);
  expect(result).toMatchObject({ stderr: "", code: 0 });
  return toObjects(result.stdout);
}

/** The first row that differs, as a failure that compares whole tables takes minutes to print. */
function expectSame(actual, expected) {
  const texts = (row) =>
    row &&
    Object.entries(row)
      .map(([key, value]) => `${key}=${value}`)
      .join();
  const at = expected.findIndex((row, index) => texts(row) !== texts(actual[index]));
  expect(actual[at]).toEqual(expected[at]);
  expect(actual.length).toBe(expected.length);
  expect(actual.length).toBeGreaterThan(0);
}

describe.skipIf(!hasMiller)("as Miller does", () => {
  describe.each([
    ["airports.csv", "state", "latitude", 40],
    ["birdstrikes.csv", "Wildlife Species", "Speed IAS in knots", 150],
    ["weather.csv", "weather", "temp_min", 0],
  ])("%s", (file, text, number, limit) => {
    const [$text, $number] = [`\${${text}}`, `\${${number}}`];

    test("filter", async () => {
      const expected = miller(
        "filter",
        `is_not_empty(${$number}) && ${$number} > ${limit} && ${$text} =~ "^[A-Ms]"`,
        file,
      );
      expectSame(await ours("filter", `${number}>${limit}`, "--and", `${text}~^[A-Ms]`, file), expected);
    });

    test("frequency", async () => {
      expectSame(
        await ours("frequency", text, file),
        miller(
          "count-distinct",
          "-f",
          text,
          "then",
          "cat",
          "-n",
          "then",
          "sort",
          "-nr",
          "count",
          "-nf",
          "n",
          "then",
          "cut",
          "-x",
          "-f",
          "n",
          file,
        ),
      );
    });

    test("sort", async () => {
      const numbered = ["put", "$n_ = NR", "then"];
      const unnumbered = ["-nf", "n_", "then", "cut", "-x", "-f", "n_", file];
      expectSame(
        await ours("sort", text, "--memory", "100K", file),
        miller(...numbered, "sort", "-f", text, ...unnumbered),
      );
      const greatest = miller(
        "filter",
        `is_not_empty(${$number})`,
        "then",
        ...numbered,
        "sort",
        "-nr",
        number,
        ...unnumbered,
      );
      expectSame(
        await ours("sort", number, "--numeric", "--reverse", "-n", "900", file),
        greatest.slice(0, 900),
      );
    });

    test("stats", async () => {
      const figures = ["count", "min", "max", "sum", "mean", "stddev"];
      const expected = miller("stats1", "-a", figures.join(), "-f", number, "-g", text, file).filter(
        (row) => row[`${number}_count`] > 0,
      );
      const actual = new Map(
        (await ours("stats", "--select", number, "--by", text, file))
          .filter(({ count }) => count > 0)
          .map((row) => [row[text], row]),
      );
      expect(actual.size).toBe(expected.length);
      for (const row of expected) {
        for (const figure of figures)
          expect(actual.get(row[text])[figure] ?? 0).toBeCloseTo(Number(row[`${number}_${figure}`]), 6);
      }
    });
  });

  test("select, head and headers", async () => {
    const expected = miller("cut", "-x", "-f", "name,city", "airports.csv");
    expectSame(await ours("select", "--drop", "name,city", "airports.csv"), expected);
    expectSame(
      await ours("head", "--skip", "3000", "-n", "7", "airports.csv"),
      miller("filter", "NR > 3000 && NR <= 3007", "airports.csv"),
    );
    expect((await ours("headers", "airports.csv")).map(({ column }) => column)).toEqual(
      Object.keys(miller("head", "airports.csv")[0]),
    );
  });

  test("cat", async () => {
    const files = ["seattle-weather.csv", "weather.csv", "stocks.csv"];
    expectSame(await ours("cat", ...files), miller("unsparsify", ...files));
  });

  test("join", async () => {
    const expected = miller(
      "join",
      "-j",
      "origin",
      "-l",
      "iata",
      "-r",
      "origin",
      "-f",
      "airports.csv",
      "flights-airport.csv",
    );
    const actual = await ours(
      "join",
      "origin",
      "--right-column",
      "iata",
      "flights-airport.csv",
      "airports.csv",
    );
    const order = Object.keys(actual[0]);
    expectSame(
      actual,
      expected.map((row) => Object.fromEntries(order.map((key) => [key, row[key]]))),
    );
  });

  test("partition", async () => {
    const { path } = folderWith();
    await ours("partition", "symbol", "--out-dir", path, "stocks.csv");
    const symbols = miller("count-distinct", "-f", "symbol", "stocks.csv").map(({ symbol }) => symbol);
    expect(readdirSync(path).sort()).toEqual(symbols.map((symbol) => `${symbol}.jsonl`).sort());
    for (const symbol of symbols)
      expectSame(
        toObjects(mlr(["--jsonl", "cat", join(path, `${symbol}.jsonl`)])),
        miller("filter", `$symbol == "${symbol}"`, "stocks.csv"),
      );
  });
});
