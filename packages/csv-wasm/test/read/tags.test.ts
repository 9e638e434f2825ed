import { expect, test } from "vitest";
import { Parser } from "../../src/index.js";
import { JsonParser } from "../../src/json.js";
import { batchOf, showCells } from "../tagged.js";

const read = (parser, text) => Array.from(parser.end(text), (batch) => showCells(batch.cells)).join("");

test("JSON objects give tagged cells under a header without tags", () => {
  const text = '{"a":-1.50,"b":true,"c":null,"d":{"e": [1]},"f":"x"}\n{"f":"","a":false}\n{"c":2}\n{}';
  expect(read(new JsonParser({ tags: true }), text).split("\n")).toEqual([
    "a|b|c|d|f",
    '#-1.50|?true|<null>|&{"e":[1]}|x',
    "?false|<missing>|<missing>|<missing>|",
    "<missing>|<missing>|#2|<missing>|<missing>",
    "<missing>|<missing>|<missing>|<missing>|<missing>",
    "",
  ]);
});

test("the keys under a null are missing", () => {
  const parser = new JsonParser({ tags: true, flatten: true });
  expect(read(parser, '{"u":{"a":1}}\n{"u":null}')).toBe("u.a\n#1\n<missing>\n");
});

test("only a dialect with nulls gives tags", () => {
  expect(read(new Parser("tsv", { dialect: "mysql", tags: true }), "a\t\\N\t\n")).toBe("a|<null>|\n");
  expect(read(new Parser("csv", { tags: true }), "a,\\N\n")).toBe("a|\\N\n");
});

test("a batch counts its cells, and gives strings without tags", () => {
  const batch = batchOf([[1, null, { a: "é" }], [], Array(100).fill(true)]);
  expect(batch.cellCount).toBe(104);
  expect(batch.slice(0, 1).cellCount).toBe(3);
  expect(batch.toRows().slice(0, 2)).toEqual([["1", "", '{"a":"é"}'], []]);
  expect([0, 1, 2].map((field) => batch.toTable().field(field))).toEqual(["1", "", '{"a":"é"}']);
});
