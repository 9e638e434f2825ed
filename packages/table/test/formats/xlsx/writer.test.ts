import { existsSync } from "node:fs";
import { expect, test } from "vitest";
import { readTable, writeTable } from "../../../src/index.js";
import { formatFiles, seededIntegers } from "../../support/format-files.js";

process.env.TZ = "America/Adak";

const { path, file, convert, textOf } = formatFiles();

async function roundTrip(items) {
  const name = path("xlsx");
  await writeTable(items, name);
  return readTable(name, { onNotice() {} }).collect();
}

test("each cell keeps its kind, unless a sheet cannot hold it exactly", async () => {
  const kept = [
    1.5,
    -1e-300,
    0.1 + 0.2,
    999999999999999,
    true,
    "12",
    new Date("2031-01-15T01:02:03.456Z"),
    null,
    "x",
  ];
  const asText = [
    [804184974949614241n, "804184974949614241"],
    [4111111111111111, "4111111111111111"],
    [new Date("1900-02-01"), "1900-02-01T00:00:00.000Z"],
    [{ a: [1] }, '{"a":[1]}'],
  ];
  const rows = await roundTrip([...kept, ...asText.map(([value]) => value)].map((v) => ({ v })));
  expect(rows.map(({ v }) => v)).toEqual([...kept, ...asText.map(([, text]) => text)]);
});

test("columns of delimited text are typed from all their rows, and the rest is told", async () => {
  const name = await convert(file("csv", `n,zip,ok\n${"1.50,10001,TRUE\n".repeat(70_000)},00501,\n`), "xlsx");
  const rows = await readTable(name).collect();
  expect([rows[0], rows.at(-1)]).toEqual([
    { n: 1.5, zip: "10001", ok: true },
    { n: null, zip: "00501", ok: null },
  ]);

  const notices = [];
  const json = file("jsonl", '{"id":0.12345678901234567891}\n');
  const exact = await convert(json, "xlsx", { onNotice: (notice) => notices.push(notice) });
  expect(await textOf(exact, "jsonl")).toBe('{"id":"0.12345678901234567891"}\n');
  expect(notices).toMatchObject([{ code: "written-as-text" }]);
});

test("any text comes back", async () => {
  const random = seededIntegers(4);
  const parts = [..."<>&\"' \t\n\r\0\x1b\ufffe😀é=_", "_x000D_", "_x", "0041", "]]>", "&amp;"];
  const value = () => Array.from({ length: 1 + random(6) }, () => parts[random(parts.length)]).join("");
  const items = Array.from({ length: 2000 }, (_, n) => ({ n, "a <b> & c": value() }));
  expect(await roundTrip(items)).toEqual(items);
});

test("a table without rows keeps its header, and an empty input gives an empty sheet", async () => {
  for (const csv of ["a,b\n", ""])
    expect(await textOf(await convert(file("csv", csv), "xlsx"), "csv")).toBe(csv);
});

const columns = (count) =>
  `${Array.from({ length: count }, (_, at) => `c${at}`).join()}\n${"1,".repeat(count - 1)}2\n`;

test.each([
  ["columns", columns(16_384), columns(16_385), { row: 1, field: 16_385 }],
  ["characters", `a,b\n1,${"é".repeat(32_767)}\n`, `a,b\n1,${"e".repeat(32_768)}\n`, { row: 2, field: 2 }],
  ["rows", undefined, `a\n${"1\n".repeat(1_048_576)}`, { row: 1_048_577 }],
])("more %s than a sheet holds are an error, and leave no file", async (what, most, tooMany, place) => {
  if (most) expect((await textOf(await convert(file("csv", most), "xlsx"), "csv")) === most).toBe(true);
  const name = path("xlsx");
  await expect(writeTable(readTable(file("csv", tooMany)), name)).rejects.toMatchObject({
    name: "WriteError",
    message: expect.stringContaining(what),
    ...place,
  });
  expect(existsSync(name)).toBe(false);
});
