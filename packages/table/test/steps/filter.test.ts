import { describe, expect, test } from "vitest";
import { readTable, tableOf, writeTable } from "../../src/index.js";
import { folderWith, inPieces } from "../folder.js";

const YEARS = "country,2030,2031\nFR,1.50,2\nDE,3,4\nIT,5,6\n";
const ONE = '{"k":"a","2031":1.50,"id":804184974949614241,"u":{"n":1e2}}\n';
const EVENTS = `${ONE}{"k":"b","id":2}\n`;

const files = () => folderWith({ "y.csv": YEARS, "e.jsonl": EVENTS });

/** The same test, written in each way that takes another path. */
const FORMS = {
  plain: (key, value) => new Function(`return (row) => row.${key} === "${value}"`)(),
  computed: (key, value) => (row) => row[key] === value,
  spread: (key, value) => (row) => ({ ...row })[key] === value,
  async: (key, value) => async (row) => row[key] === value,
  "async and spread": (key, value) => async (row) => ({ ...row })[key] === value,
};

describe.each(Object.entries(FORMS))("a %s predicate", (_, is) => {
  test("keeps the order of the columns, and the header of an empty result", async () => {
    const { at, written } = files();
    const table = readTable(at("y.csv"));
    expect(await written(table.filter(is("country", "FR")))).toBe("country,2030,2031\nFR,1.50,2\n");
    expect(await written(table.filter(is("country", "FR")), "o.jsonl")).toBe(
      '{"country":"FR","2030":"1.50","2031":"2"}\n',
    );
    expect(await written(table.filter(is("country", "none")))).toBe("country,2030,2031\n");
    expect(await written(table.filter(is("country", "none")).take(1), "o.json")).toBe("[]\n");
    expect(await written(table.filter(is("country", "DE")).select("2031", "country"))).toBe(
      "2031,country\n4,DE\n",
    );
    expect(await written(tableOf([{ a: "1", b: 2 }]).filter(is("a", "none")))).toBe("a,b\n");
  });

  test("keeps the digits of JSON numbers, and keys that are missing", async () => {
    const { at, written } = files();
    const table = readTable(at("e.jsonl"));
    expect(await written(table.filter(is("k", "a")), "o.jsonl")).toBe(ONE);
    expect(await written(table.filter(is("k", "b")), "o.jsonl")).toBe('{"k":"b","id":2}\n');
    expect(await written(table.filter(is("k", "b")))).toBe("k,2031,id,u\nb,,2,\n");
    expect(
      await written(
        table
          .filter(is("k", "a"))
          .derive({ x: () => 1 })
          .select("id", "x"),
      ),
    ).toBe("id,x\n804184974949614241,1\n");
  });

  test("leaves the types of text to a typed format", async () => {
    const { at } = files();
    await writeTable(readTable(at("y.csv")).filter(is("country", "DE")), at("o.parquet"));
    expect(await readTable(at("o.parquet")).collect()).toEqual([{ country: "DE", 2030: 3, 2031: 4 }]);
  });
});

test("a predicate gets the index, across batches", async () => {
  const table = readTable(inPieces(YEARS)).filter((_, index) => index !== 1);
  expect(await folderWith().written(table)).toBe("country,2030,2031\nFR,1.50,2\nIT,5,6\n");
});

test("an async predicate is called for one row at a time, and no further than is needed", async () => {
  const { at, written } = files();
  const calls = [];
  await written(
    readTable(at("y.csv"))
      .filter(async ({ country }) => calls.push(country))
      .take(2),
  );
  expect(calls).toEqual(["FR", "DE"]);
});

test("the row that a predicate has changed is what is written", async () => {
  const { at, written } = files();
  const edit = (row) => {
    row.sum = Number(row[2030]) + Number(row[2031]);
    row.country = row.country.toLowerCase();
    return delete row[2031];
  };
  expect(await written(readTable(at("y.csv")).filter(edit))).toBe(
    "country,2030,sum\nfr,1.50,3.5\nde,3,7\nit,5,11\n",
  );
  for (const change of [(row) => Object.assign(row.u ?? {}, { n: 5 }).n, (row) => row.u && ++row.u.n])
    expect(await written(readTable(at("e.jsonl")).filter(change).take(1), "o.jsonl")).toMatch(
      /^\{"k":"a","2031":1.50,"id":804184974949614241,"u":\{"n":(5|101)\}\}\n$/,
    );
});

test("JSON takes a key that a predicate adds late, and CSV says that it cannot", async () => {
  const { at, written } = folderWith({ "t.csv": `k,2031\n${"a,1\n".repeat(1500)}z,2\n` });
  const table = readTable(at("t.csv")).filter((row) => row.k === "a" || Object.assign(row, { late: true }));
  const rows = JSON.parse(await written(table, "o.json"));
  expect([rows.length, rows[0], rows[1500]]).toEqual([
    1501,
    { k: "a", 2031: "1" },
    { k: "z", 2031: "2", late: true },
  ]);
  await expect(written(table)).rejects.toThrow(/"late" has no column/);
  expect(await written(table, "o.csv", { columns: ["k", "2031", "late"] })).toMatch(/a,1,\nz,2,true\n$/);
});

test("what a predicate throws comes after the rows before it", async () => {
  const failure = new Error("no");
  const fail = () => {
    throw failure;
  };
  const predicates = [
    (row) => row.country !== "IT" || fail(),
    async (row) => row.country !== "IT" || fail(),
    (row) => ({ ...row }).country !== "IT" || fail(),
  ];
  for (const predicate of predicates) {
    const seen = [];
    const table = readTable(files().at("y.csv")).filter(predicate).select("country");
    await expect(table.forEach(({ country }) => seen.push(country))).rejects.toBe(failure);
    expect(seen).toEqual(["FR", "DE"]);
  }
});

test("items that are no objects still reach the writer", async () => {
  const { at, written } = folderWith({ "v.jsonl": "1\n[2]\n3\n" });
  expect(
    await written(
      readTable(at("v.jsonl")).filter((item) => item !== 3),
      "o.jsonl",
    ),
  ).toBe("1\n[2]\n");
  expect(await written(tableOf([["a", "b"], ["c"]]).filter((row) => row.length > 1))).toBe("a,b\n");
});

test.each(Object.entries(FORMS))(
  "after a %s predicate, take releases an input that has fallen silent",
  async (_, is) => {
    let isCancelled = false;
    const silent = new ReadableStream({
      start: (controller) => controller.enqueue(new TextEncoder().encode(`k,n\n${"a,1\n".repeat(50_000)}`)),
      cancel() {
        isCancelled = true;
      },
    });
    const table = readTable(silent, { format: "csv" }).filter(is("k", "a"));
    expect(await folderWith().written(table.select("n").take(2))).toBe("n\n1\n1\n");
    expect(isCancelled).toBe(true);
  },
);
