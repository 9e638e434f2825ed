import { execFileSync } from "node:child_process";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { readTable, TableError, tableOf, writeTable } from "../../src/index.js";
import { folderWith, inPieces } from "../folder.js";

const ORDERS = "id,total,2031,city\n007,1.50,a,Bath\n8,,b,York\n9,4\n";

function orders(options?) {
  const folder = folderWith({ "t.csv": ORDERS });
  return { ...folder, table: readTable(folder.at("t.csv"), options) };
}

/** The rows that arrive before a table fails, and the error. */
async function untilFailure(table) {
  const rows = [];
  const error = await table.forEach((row) => rows.push(row)).catch((thrown) => thrown);
  return { rows, error };
}

describe("derive", () => {
  test("adds a last column or replaces one in place, and the other cells stay as typed", async () => {
    const { table, written } = orders();
    const result = table.derive({ double: (row) => row.total * 2, id: (row, index) => `${index}:${row.id}` });
    expect(await written(result)).toBe(
      "id,total,2031,city,double\n0:007,1.50,a,Bath,3\n1:8,,b,York,0\n2:9,4,,,8\n",
    );
    expect(await written(result.select("double", "id"))).toBe("double,id\n3,0:007\n0,1:8\n8,2:9\n");
    expect(await written(result.take(0))).toBe("id,total,2031,city,double\n");
  });

  test("a result keeps its kind", async () => {
    const { table, written } = orders();
    const values = {
      n: 0.1 + 0.2,
      big: 2n ** 64n,
      ok: true,
      at: new Date(0),
      none: null,
      list: [1, { a: "é" }],
    };
    const callbacks = Object.fromEntries(Object.entries(values).map(([name, value]) => [name, () => value]));
    const result = table
      .take(1)
      .select("id")
      .derive({ ...callbacks, gone: () => undefined });
    expect(await result.collect()).toStrictEqual([{ id: "007", ...values }]);
    expect(await written(result, "o.jsonl")).toBe(
      '{"id":"007","n":0.30000000000000004,"big":18446744073709551616,"ok":true,"at":"1970-01-01T00:00:00.000Z","none":null,"list":[1,{"a":"é"}]}\n',
    );
  });

  test("a callback sees the row as it came, and the columns that were added before it", async () => {
    const callbacks = {
      a: (row) => row.b,
      b: (row) => row.a,
      c: (row) => row.a + row.b,
      d: (row) => `${row.c}!`,
    };
    for (const table of [readTable(["a,b\n1,2\n"]), tableOf([Object.freeze({ a: "1", b: "2" })])])
      expect(await table.derive(callbacks).collect()).toEqual([{ a: "2", b: "1", c: "12", d: "12!" }]);
  });

  test("what a callback throws comes after the rows before it", async () => {
    const failure = new Error("no");
    const check = (row) => {
      if (row.id === "9") throw failure;
    };
    const { table } = orders();
    for (const source of [table, tableOf(await table.collect())]) {
      const { rows, error } = await untilFailure(source.derive({ check }).select("id"));
      expect(rows).toEqual([{ id: "007" }, { id: "8" }]);
      expect(error).toBe(failure);
    }
  });

  test("an async callback is an error that names map", async () => {
    const { table } = orders();
    expect(() => table.derive({ a: async () => 1 })).toThrow(/"a" gives a promise.* map/);
    for (const source of [table, tableOf([{ a: 1 }])])
      await expect(source.derive({ a: () => Promise.reject(new Error()) }).collect()).rejects.toThrow(/ map/);
  });

  test.each([
    [new Map(), /instance of Map, in column "x" at row 3 \(line 3\)/],
    ["😀"[0], /surrogate pair, in column "x" at row 3 \(line 3\)/],
  ])("a result that no cell can hold is an error that names its place", async (bad, message) => {
    const result = orders().table.derive({ w: () => 1, x: (row) => (row.id === "8" ? bad : "fine") });
    const { rows, error } = await untilFailure(result);
    expect(rows).toHaveLength(1);
    expect(error).toBeInstanceOf(TableError);
    expect(error.message).toMatch(message);
  });

  test("NaN is empty, and is reported unless an empty value explains it", async () => {
    const notices = [];
    const { table, written } = orders({ onNotice: ({ message }) => notices.push(message) });
    expect(await written(table.derive({ n: (row) => Number.parseFloat(row.city) }).select("id", "n"))).toBe(
      "id,n\n007,\n8,\n9,\n",
    );
    expect(notices.at(-1)).toMatch(/^2 results are not numbers .* column "n", at row 2 \(line 2\)/);
  });

  test("objects of a class stay as they are until another step", async () => {
    const result = tableOf([{ url: new URL("https://example.org/a") }]).derive({
      path: ({ url }) => url.pathname,
    });
    expect((await result.collect())[0].url).toBeInstanceOf(URL);
    expect(await folderWith().written(result)).toBe("url,path\nhttps://example.org/a,/a\n");
  });

  test("bad arguments throw at the call", () => {
    const { table } = orders();
    for (const bad of [undefined, {}, () => 1, { a: "row.a" }])
      expect(() => table.derive(bad)).toThrow(TypeError);
  });

  test("the results are the same without code generation", async () => {
    const folder = folderWith({ "t.csv": `a,b\n${"1.5,é\n,x\n".repeat(600)}` });
    const program = `import { readTable, writeTable } from "${new URL("../../dist/index.js", import.meta.url)}";
      await writeTable(readTable("t.csv", { types: { a: "number" } }).filter((r) => r.a).derive({ c: (r) => r.b + r.a }), "o.csv");`;
    const args = ["--disallow-code-generation-from-strings", "--input-type=module", "-e", program];
    execFileSync(process.execPath, args, { cwd: folder.path });
    expect(folder.read("o.csv")).toBe(`a,b,c\r\n${"1.5,é,é1.5\r\n".repeat(600)}`);
  });
});

describe("rename", () => {
  test("keeps the places, and can swap names", async () => {
    const { table, written } = orders();
    const result = table.rename({ id: "city", city: "id", 2031: "year" }).where("id", "=", "Bath");
    expect(await written(result)).toBe("city,total,year,id\n007,1.50,a,Bath\n");
  });

  test("refuses an unknown column, and a name that is taken", async () => {
    const { table } = orders();
    await expect(table.rename({ totl: "a" }).collect()).rejects.toThrow(/"totl".*"total"/);
    await expect(table.rename({ id: "city" }).collect()).rejects.toThrow(/Two columns would be named "city"/);
    expect(() => table.rename({ id: 1 })).toThrow(TypeError);
  });
});

test("any chain of steps gives what arrays give, wherever the chunks are cut", async () => {
  const value = fc.oneof(
    fc.string({ unit: "grapheme", maxLength: 30 }),
    fc.integer(),
    fc.double({ noNaN: true, noDefaultInfinity: true }).map((n) => n + 0 || 0),
    fc.boolean(),
    fc.constant(null),
  );
  const name = fc.constantFrom("a", "b", "c", "2031", "x y");
  const mapping = (edit) => (rows) => rows.map((row) => ({ ...row, ...edit(row) }));
  const step = fc.oneof(
    fc.tuple(name, name, name).map(([from, one, other]) => {
      const copy = new Function(`return (row) => row[${JSON.stringify(from)}] ?? null`)();
      const callbacks = { [other]: () => "é", [one]: copy };
      const model = (row) => ({
        [other]: "é",
        [one]: from === other && !(from in row) && Object.keys(callbacks)[0] !== one ? "é" : copy(row),
      });
      return [(table) => table.derive(callbacks), mapping(model)];
    }),
    fc.constant([
      (table) => table.derive({ b: (row) => Object.keys(row).length }),
      mapping((row) => ({ b: Object.keys(row).length })),
    ]),
    fc
      .constantFrom(
        (row) => row.a,
        (_, index) => index % 3,
        (row) => Object.values(row).some(Boolean),
      )
      .map((keep) => [(table) => table.filter(keep), (rows) => rows.filter(keep)]),
    fc.constant([(table) => table.select("b", "a"), (rows) => rows.map(({ a, b }) => ({ a, b }))]),
    fc.constant([(table) => table.rename({ a: "b", b: "a" }), mapping(({ a, b }) => ({ a: b, b: a }))]),
    fc.constant([(table) => table.drop(1), (rows) => rows.slice(1)]),
  );
  const rows = fc.array(fc.record({ a: value, b: value, c: value }), {
    minLength: 1,
    maxLength: 150,
    size: "max",
  });
  const property = fc.asyncProperty(
    rows,
    fc.array(step, { maxLength: 4 }),
    fc.integer({ min: 20, max: 20000 }),
    async (input, steps, size) => {
      const text = input.map((row) => `${JSON.stringify(row)}\n`).join("");
      const table = steps.reduce(
        (before, [apply]) => apply(before),
        readTable(inPieces(text, size), { format: "json" }),
      );
      const chunks = [];
      await writeTable(table, new WritableStream({ write: (chunk) => void chunks.push(chunk) }), {
        format: "json",
        array: true,
      });
      expect(JSON.parse(Buffer.concat(chunks).toString())).toEqual(
        steps.reduce((before, [, model]) => model(before), input),
      );
    },
  );
  await fc.assert(property, { seed: 23, numRuns: 120 });
});
