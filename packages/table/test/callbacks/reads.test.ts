import { transformSync } from "esbuild";
import { describe, expect, test } from "vitest";
import { readsOf } from "../../src/callbacks/reads.js";
import { readTable } from "../../src/index.js";
import { folderWith } from "../folder.js";

// The callbacks are texts, so that no formatter or compiler changes them.
const make = (text) => new Function(`const key = "b", pass = (row) => row.c; return ${text}`)();
const minified = (text) => transformSync(`f = ${text}`, { minify: true }).code.slice(2);

const PROVEN = {
  "(row) => row.a": ["a"],
  "r=>r.a+r?.b": ["a", "b"],
  "(row, index) => row\n  .a + index": ["a"],
  "(row) => row[\"Cost $\"] + row?.['a'] + row[2031]": ["Cost $", "a", "2031"],
  "function (row) { return row.a; }": ["a"],
  "function named(row) { return [1].map(() => row.b)[0]; }": ["b"],
  "({ get(row) { return row.c; } }).get": ["c"],
  "({ a, b: other, 'Cost $': cost, c = 1 }) => a + other + cost + c": ["a", "b", "Cost $", "c"],
  "(row) => `\x24{row.a}`": ["a"],
  "($) => $.größe": ["größe"],
  "(row) => ({ row: row.a }).row": undefined,
  "(row, _, b = row.b) => b": ["b"],
  "() => 1": [],
};

const DOUBTFUL = [
  "(row) => row",
  "(row) => ({ ...row })",
  "(row) => row[key]",
  "(row) => row['a' && 'b']",
  "(row) => row[`b`]",
  "({ a, ...rest }) => rest",
  "({ [key]: value }) => value",
  "({ a: { length } }) => length",
  "({ a }, _, all = 1) => a + all",
  "(...args) => args[0].b",
  "(row = {}) => row.b",
  "function () { return arguments[0].b; }",
  "function ({ a }) { return a + arguments[0].b; }",
  "(row) => pass(row)",
  "(row) => { const same = row; return same.b; }",
  "(row) => Object.keys(row).join()",
  "(row) => JSON.stringify(row)",
  "(row) => 'b' in row",
  "(row) => row.hasOwnProperty('b')",
  "(row) => row.valueOf().b",
  "(row) => eval('r' + 'ow.b')",
  "(row) => r\\u006fw.b",
  "(row) => row /* .a */ .b",
  "(row) => // row.\nrow[key]",
  `(row) => "row['" + pass(row) + "']"`,
  "(/* first */ row) => row.b",
  "function (row) { with (row) return b; }",
  "function (row) { return row.b; }.bind(null)",
  "((extra, row) => row.b + extra).bind(null, '!')",
  "new Proxy((row) => row.a, { apply: (_, __, [row]) => row.b })",
  "Object.assign((row) => row.b, { toString: () => '(row) => row.a' })",
  // As istanbul instruments a callback for coverage.
  "((cov) => (row) => { cov().f[0]++; cov().s[1]++; return (cov().b[0][0]++, row.a) && (cov().b[0][1]++, row.b); })(() => ({ f: [0], s: [0, 0], b: [[0, 0]] }))",
];

test.each(Object.entries(PROVEN))("the text of %s proves its columns", (text, names) => {
  expect(readsOf(make(text)).names).toEqual(names);
});

test("a callback that can only read its row is told from one that may change it", () => {
  const reads = [
    "(r) => r.a === 1 || r.b >= 2",
    "(r) => r[key] !== 'x'",
    "(r) => { const a = r.a; return a; }",
  ];
  const writes = ["r.a = 1", "r.a ??= 1", "r.a >>= 1", "r.a++", "delete r.a", "[r.a] = [1]", "r[key] = 1"];
  expect(reads.map((text) => readsOf(make(text)).mayChange)).not.toContain(true);
  expect(writes.map((text) => readsOf(make(`(r) => ${text}`)).mayChange)).not.toContain(false);
  expect(readsOf(make("(r) => { for (r.a of [1]); }")).mayChange).toBe(true);
});

describe("making only some columns changes no result", () => {
  const text = "a,b,c,Cost $,2031,größe\n1,2,3,4,5,6\nx,y,z,u,v,w\n";
  const all = [...Object.keys(PROVEN), ...DOUBTFUL];

  test.each(all)("%s", async (code) => {
    const table = readTable(folderWith({ "t.csv": text }).at("t.csv"));
    const rows = await table.collect();
    // The minifier would rename what these reach by its name.
    for (const form of /eval|key|pass/.test(code) ? [code] : [code, minified(code)]) {
      const expected = rows.map((row, index) => ({ ...row, result: make(form)({ ...row }, index) }));
      expect(await table.derive({ result: make(form) }).collect()).toEqual(expected);
    }
  });

  test("a callback may keep its rows", async () => {
    const kept = [];
    const table = readTable(folderWith({ "t.csv": text }).at("t.csv"));
    await table.derive({ n: (row) => kept.push(row), a: (row) => delete row.b }).collect();
    expect(kept).toEqual(await table.collect());
    expect(Object.getPrototypeOf(kept[0])).toBe(Object.prototype);
  });
});
