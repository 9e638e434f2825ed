import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { bin, expectLine, expectQuiet, folderWith } from "./binary.js";

const ORDERS = "id,zip,total,paid\n2,00501,5.5,true\n1,10001,,false\n3,00501,20,true\n";

describe.each(["parquet", "xlsx"])("%s", (format) => {
  test("goes through pipes, with the kinds of its values", async () => {
    const { shell } = folderWith({ "in.csv": ORDERS });
    const result = await shell(`flatdata csv2${format} < in.csv | flatdata head -n 2 --to json`);
    expectQuiet(
      result,
      '{"id":2,"zip":"00501","total":5.5,"paid":true}\n{"id":1,"zip":"10001","total":null,"paid":false}\n',
    );
  });

  test("gives the verbs the results that CSV gives them", async () => {
    const { flatdata } = folderWith({ "in.csv": ORDERS });
    expectQuiet(await flatdata(`cat in.csv -o in.${format}`), "");
    for (const verb of [
      "count",
      "headers",
      "select 2,1",
      "filter total>6",
      "sort id",
      "frequency zip",
      "stats",
      "cat in.csv",
      "join id in.csv",
    ]) {
      const [ours, expected] = await Promise.all([
        flatdata(`${verb} in.${format}`),
        flatdata(`${verb} in.csv`),
      ]);
      expect([verb, ours.code, ours.stdout]).toEqual([verb, 0, expected.stdout]);
    }
  });

  test("is replaced in place, and split into files", async () => {
    const { shell } = folderWith({ "in.csv": ORDERS });
    const result =
      await shell(`flatdata csv2${format} in.csv -o t.${format} && flatdata sort id t.${format} -o t.${format} &&
      flatdata partition paid t.${format} --to ${format} --out-dir parts --quiet && flatdata select id parts/*.${format}`);
    expectQuiet(result, "id\n1\n2\n3\n");
  });

  test("is one line of error when it is cut, and names the command when it is taken for CSV", async () => {
    const { shell, flatdata } = folderWith({ "in.csv": ORDERS });
    await shell(`flatdata csv2${format} in.csv -o t.${format} && head -c -20 t.${format} > cut.${format}`);
    expectLine(await flatdata(`count cut.${format}`), 1, new RegExp(`cut.${format}: .*cut`));
    expectLine(await flatdata(`csv2tsv t.${format}`), 1, `flatdata ${format}2csv`);
    expectQuiet(await flatdata(`${format}2csv t.${format}`), ORDERS);
  });
});

test("--sheet chooses a sheet, and a missing one lists them", async () => {
  const { flatdata } = folderWith();
  await flatdata("csv2xlsx -o t.xlsx", ORDERS);
  expectQuiet(await flatdata("count t.xlsx --sheet Sheet1"), "3\n");
  expectLine(await flatdata("xlsx2csv t.xlsx --sheet 2"), 1, /no sheet "2".*--sheet.*"Sheet1"/);
});

test("a decimal that a double cannot hold keeps its digits, and gets a decimal comma", async () => {
  const { shell } = folderWith({ "in.jsonl": '{"d":0.12345678901234567891}\n' });
  const result = await shell("flatdata json2parquet in.jsonl | flatdata parquet2csv --output-decimal ,");
  expectQuiet(result, 'd\n"0,12345678901234567891"\n');
});

test("a verb writes Markdown", async () => {
  const result = await folderWith().flatdata("frequency zip --to markdown", ORDERS);
  expect(result.stdout).toMatch(/^\| zip \| count \|\n.*\n\| 00501 \| 2 \|\n\| 10001 \| 1 \|\n$/);
});

test("the libraries of Parquet and xlsx stay outside the bundle", () => {
  const bundle = readFileSync(join(dirname(bin), "main.js"), "utf8");
  expect(
    bundle.match(/\w+\("(?:hyparquet|saxen)[^"]*"\)/g).every((call) => call.startsWith("importModule(")),
  ).toBe(true);
  expect(readFileSync(join(dirname(bin), "NOTICES.txt"), "utf8")).not.toMatch(/^(?:hyparquet|saxen)/m);
});
