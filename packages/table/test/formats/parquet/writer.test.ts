import { describe, expect, test } from "vitest";
import { readTable, writeTable } from "../../../src/index.js";
import { duck, duckTexts, duckTypes } from "../../support/duckdb.js";
import { formatFiles } from "../../support/format-files.js";

process.env.TZ = "America/Adak";

const { path, file, convert, textOf } = formatFiles();

async function expectColumn(name, type, texts) {
  expect((await duckTypes(name)).v).toBe(type);
  expect((await duckTexts(name)).map(([text]) => text)).toEqual(texts);
}

describe("what DuckDB reads", () => {
  test.each([
    [["1", "", "-7"], "BIGINT", ["1", null, "-7"]],
    [["1", "2.50", "1e-7"], "DOUBLE", ["1.0", "2.5", "1e-07"]],
    [["TRUE", "false", " "], "BOOLEAN", ["true", "false", null]],
    [["00501", "10001", ""], "VARCHAR", ["00501", "10001", ""]],
    [["804184974949614241", "1"], "VARCHAR", ["804184974949614241", "1"]],
    [["2031-01-15"], "VARCHAR", ["2031-01-15"]],
  ])("from the CSV values %j", async (values, type, texts) => {
    const csv = file("csv", `v,other\n${values.map((value) => `${value},x\n`).join("")}`);
    await expectColumn(await convert(csv, "parquet"), type, texts);
  });

  test.each([
    [["804184974949614241", "null"], "BIGINT", ["804184974949614241", null]],
    [["18446744073709551615", "0"], "UBIGINT", ["18446744073709551615", "0"]],
    [["18446744073709551615", "-1"], "DECIMAL(38,0)", ["18446744073709551615", "-1"]],
    [["9007199254740993", "-0.5"], "DECIMAL(38,1)", ["9007199254740993.0", "-0.5"]],
    [
      ["0.12345678901234567891", "1e2"],
      "DECIMAL(38,20)",
      ["0.12345678901234567891", "100.00000000000000000000"],
    ],
    [["1e300", "0.12345678901234567891"], "VARCHAR", ["1e300", "0.12345678901234567891"]],
    [['"12"', '"13"'], "VARCHAR", ["12", "13"]],
    [["1", '"a"', "true"], "VARCHAR", ["1", "a", "true"]],
    [['{"a":[1]}', '"a"', "2"], "JSON", ['{"a":[1]}', '"a"', "2"]],
  ])("from the JSON values %j", async (values, type, texts) => {
    const json = file("jsonl", values.map((value) => `{"v":${value}}\n`).join(""));
    await expectColumn(await convert(json, "parquet"), type, texts);
  });

  test("columns with a named type", async () => {
    const csv = file("csv", "day,at,zip,none\n2031-01-15,2031-01-15T23:30:00+02:00,12,\n");
    const name = await convert(csv, "parquet", {
      types: { day: "date", at: "date", zip: "string", none: "number" },
    });
    expect(await duckTypes(name)).toEqual({
      day: "DATE",
      at: "TIMESTAMP WITH TIME ZONE",
      zip: "VARCHAR",
      none: "BIGINT",
    });
    expect(await duck(`SELECT day::VARCHAR, epoch("at") FROM '${name}'`)).toEqual([
      ["2031-01-15", Date.parse("2031-01-15T21:30:00Z") / 1000],
    ]);
  });

  test("the input's decimal mark and nulls hold for the guess, and a number with two readings stays text", async () => {
    const csv = file("csv", "v;other\n1.200;0,05\nNA;1\n");
    await expectColumn(await convert(csv, "parquet", { decimal: ",", nulls: ["NA"] }), "BIGINT", [
      "1200",
      null,
    ]);
    const notices = [];
    const doubted = await convert(csv, "parquet", {
      nulls: ["NA"],
      onNotice: (notice) => notices.push(notice),
    });
    await expectColumn(doubted, "VARCHAR", ["1.200", "NA"]);
    expect(notices.at(-1)).toMatchObject({ option: "decimal", value: "," });
  });

  test("objects", async () => {
    const items = [
      { id: 2n ** 62n, code: "7", ok: true, at: new Date(1500), tags: ["a"] },
      { id: null, code: "", ok: false, at: null, tags: { b: 1 } },
    ];
    const name = path("parquet");
    await writeTable(items, name);
    expect(await readTable(name).collect()).toEqual(items);
  });

  test("a table without rows has its columns", async () => {
    const name = await convert(file("csv", "a,b\n"), "parquet");
    expect(await duckTypes(name)).toEqual({ a: "VARCHAR", b: "VARCHAR" });
    expect(await duckTexts(name)).toEqual([]);
  });
});

test("columns that were read from Parquet keep their types and values", async () => {
  const source = path("parquet");
  await duck(`COPY (SELECT 1::TINYINT a, 65535::USMALLINT b, 4294967295::UINTEGER c, 3 d, 1.1::FLOAT e, 2::DOUBLE f,
    'NaN'::DOUBLE g, -1.50::DECIMAL(9,2) h, -1234567890123456789.5::DECIMAL(30,4) i, DATE '1600-02-29' j,
    TIMESTAMP '2031-01-15' k, TIMESTAMP_NS '1969-01-15 01:02:03.000000001' l, TIMESTAMPTZ '2031-01-15 01:00:00+02' m,
    TIME '13:45:07.25' n, uuid() o, '\\xFF\\x5Cx41'::BLOB p, '\\x5Cx41'::BLOB q, '12' r, NULL::DOUBLE s, 1e300 t,
    18446744073709551615::UBIGINT u UNION ALL BY NAME SELECT NULL::TINYINT a) TO '${source}'`);
  const copy = await convert(source, "parquet");
  expect(await duckTypes(copy)).toEqual(await duckTypes(source));
  expect(await duckTexts(copy)).toEqual(await duckTexts(source));
});

test("a list that was read from Parquet is stored as JSON, with a notice", async () => {
  const source = path("parquet");
  await duck(`COPY (SELECT [1, 2] v) TO '${source}'`);
  const notices = [];
  await expectColumn(
    await convert(source, "parquet", { onNotice: (notice) => notices.push(notice) }),
    "JSON",
    ["[1,2]"],
  );
  expect(notices).toMatchObject([{ code: "written-as-text" }]);
});

test("a value that does not fit after a million rows widens its column", async () => {
  const name = await convert(file("csv", `n,code\n${"1,2\n".repeat(1_000_000)}0.5,007\n`), "parquet");
  expect(await duckTypes(name)).toEqual({ n: "DOUBLE", code: "VARCHAR" });
  expect(await duck(`SELECT n, code, count(*)::INT FROM '${name}' GROUP BY ALL ORDER BY n`)).toEqual([
    [0.5, "007", 1],
    [1, "2", 1_000_000],
  ]);
});

test("many groups of repeated, distinct and empty values come back, and their ranges are right", async () => {
  const row = (i) =>
    `${i},${i % 11 ? `é${(i * 7919) % 40009}` : "z"},${i % 5 ? i % 3 === 0 : ""},${(i % 9) - 4.5}\n`;
  const csv = `i,text,flag,x\n${Array.from({ length: 140_000 }, (_, i) => row(i)).join("")}`;
  const name = await convert(file("csv", csv), "parquet");
  await duck(`CREATE TABLE expected AS SELECT i, if(i % 11 > 0, 'é' || i * 7919 % 40009, 'z') AS text,
    if(i % 5 > 0, i % 3 = 0, NULL) AS flag, (i % 9 - 4.5)::DOUBLE AS x FROM range(140000) t(i)`);
  const digest = (table) => duck(`SELECT count(*), bit_xor(hash(i, text, flag, x)) FROM '${table}'`);
  expect(await digest(name)).toEqual(await digest("expected"));
  for (const condition of ["i = 130000", "text = 'z'", "text > 'é9'", "x < -4", "flag IS NULL"]) {
    const count = (table) => duck(`SELECT count(*) FROM '${table}' WHERE ${condition}`);
    expect(await count(name)).toEqual(await count("expected"));
  }
  expect((await textOf(name, "csv")) === csv).toBe(true);
});

test("a very wide table and very long cells come back", async () => {
  const line = (cell) => `${Array.from({ length: 10_000 }, (_, at) => cell(at)).join()}\n`;
  const wide = line((at) => `c${at}`) + line((at) => at) + line((at) => -at - 1);
  const long = `a,b\n${"é".repeat(600_000)},1\nx,2\n${"y".repeat(17_000_000)},3\nz,4\n`;
  for (const csv of [wide, long]) {
    expect((await textOf(await convert(file("csv", csv), "parquet"), "csv")) === csv).toBe(true);
  }
});
