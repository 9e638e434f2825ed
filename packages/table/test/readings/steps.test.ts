import { describe, expect, test } from "vitest";
import { readTable, tableOf } from "../../src/index.js";
import { folderWith, inPieces } from "../folder.js";

/** The last column of each row that some steps give, and the codes of the notices about values. */
async function run(source, steps, options = {}) {
  const notices = [];
  const onNotice = ({ code }) => code === "separator" || code === "format" || notices.push(code);
  const input = typeof source === "string" ? [source] : source;
  const rows = await steps(readTable(input, { format: "csv", ...options, onNotice })).collect();
  return [rows.map((row) => Object.values(row).at(-1)).join(), ...notices].join(" ");
}

const numbered = (values, separator = ",") =>
  `v${separator}id\n${values.map((value, at) => `"${value}"${separator}${at + 1}\n`).join("")}`;
const days = ["15.01.2031", "01.12.2031", "28.02.2030", ""];
const times = [
  "2031-03-30T23:59:59Z",
  "2031-03-31 09:15:00",
  "2031-04-01T01:00:00+02:00",
  "2031-04-01",
  "",
  "never",
];

describe("where", () => {
  test.each([
    [days, ">=", "01.06.2031", "2 dates"],
    [days, "<", "2031-01-15", "3 dates"],
    [days, "<=", "2031-01", "1,3 dates"],
    [days, ">", "2030", "1,2 dates"],
    [days, "=", "1 Dec 2031", "2 dates"],
    [days, "!=", "2031-12-01", "1,3,4 dates"],
    [days, "<", new Date("2031-01-01"), "3 dates"],
    [times, "<=", "2031-03-31", "1,2,3 not-dates"],
    [times, ">=", "2031-03-31T09", "2,3,4 not-dates"],
    [times, "=", "2031-03-31", "2,3"],
    [["2031-01-01_b.log", "2030-01-01_a.log"], ">", "2031-01-01", "1"],
    [["1.2.30", "1.10.12"], ">", "1.2.3", "1"],
    [["12.5%", "9%", "100%"], ">", "10%", "1,3 amounts"],
    [["$400.00", "($30.00)", "5"], "<", 10, "2,3 amounts"],
    [["0,05", "0,01"], ">", "0.02", "1 decimal"],
    [["0,05", "0,01"], ">", "0,02", "1 decimal"],
    [["200", "50"], ">", "$100", "1 condition"],
    [["804184974949614241", "804184974949614242"], ">", 804184974949614241n, "2"],
    [["804184974949614241", "804184974949614242"], "<", "804184974949614242", "1"],
    [["Zu\u0308rich", "Zürich", "Zurich"], "=", "Zürich", "1,2"],
    [["75.00", "75"], "=", "75", "2"],
  ])("%j %s %s", async (values, operator, value, expected) => {
    const text = numbered(values);
    const file = folderWith({ "in.csv": text }).at("in.csv");
    const step = (table) => table.where("v", operator, value);
    for (const source of [text, inPieces(text, 1), new URL(`file://${file}`)])
      expect(await run(source, step, { separator: "," })).toBe(expected);
  });

  test("a right side that cannot be a value of its column is an error", async () => {
    await expect(run(numbered(days), (table) => table.where("v", ">", "31.02.2031"))).rejects.toThrow(
      "is not a date",
    );
    await expect(run(numbered(["$5"]), (table) => table.where("v", ">", "€5"))).rejects.toThrow('is in "€"');
  });

  test("a typed column is compared by its type", async () => {
    const compare = (type, ...condition) =>
      run(numbered(["75.00", "100", ""]), (table) => table.where("v", ...condition), { types: { v: type } });
    expect(await compare("number", "=", "75.0")).toBe("1");
    expect(await compare("number", "=", null)).toBe("3");
    expect(await compare("string", ">", "5")).toBe("1");
  });

  test.each([
    [["5", "NA", "120.5", "12.345"], "100", "3"],
    [["2031-01-01", "", "2031-06-01 10:00"], "2031-03-01", "3"],
  ])("passes rows of a slow input on at once: %j", async (values, value, id) => {
    async function* slow() {
      yield* inPieces(numbered(values));
      await new Promise(() => {});
    }
    const options = { format: "csv", sniff: false, encoding: "utf-8" };
    const table = readTable(slow(), options).where("v", ">", value).where("id", "<", 9);
    for await (const row of table) return expect(row.id).toBe(id);
  });

  test("gives the same rows and notices however the input is cut", async () => {
    const pool = [
      "",
      "5",
      "120",
      "1.200",
      "2.5",
      "0,5",
      "1,200",
      "$7",
      "€300",
      "NA",
      "x",
      "2031-01-15",
      "01/02/2031",
      "15/02/2031",
      "2030",
    ];
    const sides = ["100", "1.100", "2031", "2031-01-20", "1,5", "$10", "01/02/2031", 100];
    let seed = 7;
    const pick = (items) => {
      seed = (seed * 48271) % 2147483647;
      return items[seed % items.length];
    };
    for (let round = 0; round < 400; round++) {
      const own = [pick(pool), pick(pool), pick(pool)];
      const text = numbered(Array.from({ length: 5 }, () => pick(own)));
      const condition = ["v", pick(["<", ">=", "=", "!="]), pick(sides)];
      const outcome = (source) =>
        run(source, (table) => table.where(...condition), { sniff: false, encoding: "utf-8" }).catch(String);
      const file = folderWith({ "in.csv": text }).at("in.csv");
      const expected = (await outcome(new URL(`file://${file}`))).replace(`${file}: `, "");
      expect(await outcome(inPieces(text, 2)), `${text}${condition}`).toBe(expected);
    }
  });
});

describe("sortBy", () => {
  test.each([
    [days, {}, "3,1,2,4 dates"],
    [days, { descending: true }, "2,1,3,4 dates"],
    [days, { as: "text" }, "2,1,3,4"],
    [times.toReversed(), {}, "6,5,4,3,1,2 not-dates"],
    [["01/02/2031", "02/01/2030"], {}, "2,1 two-orders"],
    [["$10", "$9", "($1,200)"], {}, "3,2,1 amounts"],
    [["€9", "$10"], {}, "2,1 two-units"],
    [["10", "9"], {}, "1,2"],
    [["10", "9"], { as: "number" }, "2,1"],
    [["chr10", "chr2"], { as: "natural" }, "2,1"],
  ])("%j %j", async (values, key, expected) =>
    expect(await run(numbered(values), (table) => table.sortBy({ column: "v", ...key }))).toBe(expected),
  );

  test("values that know their kind are sorted by it", async () => {
    const rows = await tableOf([{ n: 10 }, { n: null }, { n: 9 }])
      .sortBy("n")
      .collect();
    expect(rows).toEqual([{ n: 9 }, { n: 10 }, { n: null }]);
  });

  test("a column from another table is read by its own first rows", async () => {
    const right = readTable([numbered(days)], { format: "csv" });
    expect(
      await run("id\n1\n2\n3\n", (table) => table.joinWith(right, { on: "id" }).sortBy("v").select("id")),
    ).toBe("3,1,2 dates");
  });
});

describe("stats", () => {
  const sum = (text, options) => run(text, (table) => table.stats({ select: "v" }).select("sum"), options);

  test.each([
    ["v;p\n1.200;0,05\n950;0,03\n12.000;0,01\n", {}, "14150 decimal"],
    [numbered(["1.500", "2"], ";"), {}, "3.5 two-decimals"],
    [numbered(["1.500", "2"], ";"), { decimal: "," }, "1502"],
    [numbered(["$400.00", "($30.00)", "($1,200.00)", "$95.50"]), {}, "-734.5 amounts"],
    [numbered(["NA", "8", "80", "NA", "NA"]), {}, " not-numbers"],
    [numbered(["NA", "8", "80", "NA", "NA"]), { nulls: ["NA"] }, "88"],
    [numbered([...Array(1000).fill("$1"), "€1"]), {}, " amounts not-numbers"],
  ])("case %#", async (text, options, expected) => expect(await sum(text, options)).toBe(expected));

  test("the rows of one currency can be summed", async () => {
    const steps = (table) => table.where("v", "~", /€/).stats({ select: "v" }).select("sum");
    expect(await run(numbered(["$1", "€2", "€3"]), steps)).toBe("5 amounts");
  });

  test("dates have a first and a last", async () => {
    const [row] = await readTable([numbered(days)], { dates: "dmy" })
      .stats({ select: "v" })
      .collect();
    expect(row).toMatchObject({ type: "date", count: 3, min: "2030-02-28", max: "2031-12-01", sum: null });
  });
});
