import { describe, expect, test } from "vitest";
import { ParseError, WriteError } from "../../src/index.js";
import { JsonParser, JsonValueParser } from "../../src/json.js";
import { every, KINDS, read } from "../json-drive.js";

/** Reads at once and byte by byte, which must agree. */
function readBoth(kind, input, options = {}) {
  const whole = read(kind, input, options);
  expect(read(kind, input, { ...options, cuts: every(1, input) }).events).toEqual(whole.events);
  return whole;
}

const table = (input, options?) => readBoth("rows", input, options).items.map((row) => row.join("|"));

describe("layouts", () => {
  test.each([
    ['{"a":1}{"a":2}', ["a", "1", "2"]],
    ['{\n  "a": 1\n}\n{\n  "a": [\n    2\n  ]\n}\n', ["a", "1", "[2]"]],
    ['\ufeff{"a":1}\n\ufeff{"a":2}\ufeff{"a":"\ufeff"}', ["a", "1", "2", "\ufeff"]],
    ['[\n  {"a":1}\n]\n\ufeff[\n  {"a":2}\n][]', ["a", "1", "2"]],
    ['[\n  "a",\n  "]"\n]\n[\n  1,\n  2\n]\n', ["a|]", "1|2"]],
    ["[\n  null,\n  [1]\n]", []],
  ])("%j", (text, rows) => {
    expect(table(text)).toEqual(rows);
  });

  test("UTF-16 needs no byte-order mark, and other encodings a label", () => {
    expect(table(Buffer.from('{"a":"é"}', "utf16le"))).toEqual(["a", "é"]);
    expect(table(Buffer.from('{"a":"é"}', "utf16le").swap16())).toEqual(["a", "é"]);
    expect(table(Buffer.from('{"a":"\x80"}', "latin1"), { encoding: "windows-1252" })).toEqual(["a", "€"]);
  });

  test("text keeps half a surrogate pair", () => {
    expect([...new JsonValueParser().end('"a\ud800"')].flat()).toEqual(["a\ud800"]);
  });
});

test("a first object without keys is not dropped silently", () => {
  expect(read("rows", '{}\n{"a":1}').error).toMatchObject({ code: "unknown-key", line: 2 });
});

test("a row that is cut in its first string leaves the row before it whole", () => {
  const { items } = read("rows", '{"a":"w"}\n{"a":"x"}\n{"a":"yz"}', { cuts: [27] });
  expect(items).toEqual([["a"], ["w"], ["x"], ["yz"]]);
});

describe("under onError", () => {
  test.each([
    ['{"a":1\n{"a":2}\n', [1]],
    ['{"a":\n{"a":2}\n', [1]],
    ['{"b":[\n{"a":\n{"a":2}', [1, 2]],
    ['404 not found\n{"a":1},\n{"a":1} // one\n"a": 1\n01\n{"a":2}', [1, 2, 3, 4, 5]],
    ['{\n  "a": oops,\n  "b": [\n    {"a":9},\n    7\n  ]\n}\n{\n  "a": 2\n}', [1]],
    ['{"a":1}":3}\n{"a":2}', [1]],
    ['{\n  "a":\n{\n  "a": 2\n}\n', [1]],
    [' {"a":1,\n {"a":2}', [1]],
  ])("%j gives only the sound value", (text, lines) => {
    const { items, skipped } = readBoth("values", text, { array: false, skips: true });
    expect([items, skipped.map(({ line }) => line)]).toEqual([[{ a: 2 }], lines]);
  });

  test("many lines that only open are not read again and again", () => {
    const { skipped } = read("values", '{"a":[\n'.repeat(30_000), { skips: true });
    expect(skipped).toHaveLength(30_000);
  });

  test("the keys of a bad line are not columns", () => {
    const text = '{"bad":1,\n{"a":1}';
    expect(read("keys", text, { skips: true }).items).toEqual(["a"]);
    expect(table(text, { skips: true })).toEqual(["a", "1"]);
  });

  test("a bad reply among replies on lines costs only itself", () => {
    const text = '{"d":[1]}\nnope\n{"e":0}\n{"d":[2\n{"d":[3,{"x"\n{"d":[4]}';
    const { items, skipped } = readBoth("values", text, { path: "d", skips: true });
    expect([items, skipped.map(({ line }) => line)]).toEqual([
      [1, 2, 3, 4],
      [2, 3, 4, 5],
    ]);
  });
});

describe("messages", () => {
  test("name what was expected, and a later line", () => {
    expect(readBoth("values", '1\n{\n "a": 1\n "b": 2\n}').error.message).toMatch(
      /^Invalid JSON \(expected "," or "}" but found a string on line 4\) at row 2, line 2\./,
    );
  });

  test.each([{}, { array: true }, { path: "a" }])(
    "about bad bytes hold no other kind's word: %j",
    (layout) => {
      const bytes = Buffer.from(layout.path ? '{"b":"\xe9"}' : '[{"a":"\xe9"}]', "latin1");
      const { error } = readBoth("rows", bytes, layout);
      expect(error.code).toBe("invalid-utf8");
      expect(error.message).toContain("UTF-8");
      expect(error.message).not.toMatch(/JSON|field|quote/);
    },
  );

  test("about a long value name the option that streams it", () => {
    const items = '{"a":1},'.repeat(20);
    const advice = (text) => readBoth("values", text, { array: false, maxRowBytes: 50 }).error.message;
    expect(advice(`{"r":{"items":[${items}{}]}}`)).toContain('path: "r.items"');
    expect(advice(`[${items}{}]`)).toContain("array: true");
  });

  test("half a surrogate pair cannot be a cell", () => {
    const text = '{"a":1,"b":2}\n{"b":"\\ud800"}\n{"a":3}';
    const { items, error } = readBoth("rows", text);
    expect([items.length, error instanceof WriteError]).toEqual([2, true]);
    expect(error).toMatchObject({ code: "invalid-text", row: 3, field: 2 });
    expect(table(text, { skips: true })).toEqual(["a|b", "1|2", "3|"]);
  });
});

describe("path", () => {
  test.each([
    ["a.b", '{"b":[0],"x":{"a":{"b":[0]}},"a":{"bb":[0],"b":[1,2],"":{}}} {"a":{"b":[]}}{"a":{"b":[3]}}'],
    ["a\\.b", '{"a":{"b":[0]},"a.b":[1,2,3]}'],
    [["a.b", ""], '{"a.b":{"":[1,2,3]}}'],
  ])("%j", (path, text) => {
    expect(readBoth("values", text, { path })).toMatchObject({ items: [1, 2, 3], error: undefined });
  });

  test.each([
    ["dat", '{"data":[],"next":1}', 'has no key "dat" at the top (the keys at the top: "data", "next")'],
    ["a.c", '{"a":{"b":[]},"z":1}', 'has no key "c" in "a" (the keys in "a": "b")'],
    [
      "a",
      '{"a":{"b":[]},"z":1}',
      'is an object, not an array (the keys in "a": "b"; the keys at the top: "a", "z")',
    ],
    ["a", '{"a":null,"z":1}', 'at "a" is null, not an array (the keys at the top: "a", "z")'],
    ["a.b", '{"a":[]}', 'at "a" is an array, not an object (the keys at the top: "a")'],
    ["a", "[{}]", "Leave out path, and use array: true."],
    ["a.b", '{"a.b":[]}', 'Use path: "a\\\\.b".'],
  ])("%s in %s", (path, text, words) => {
    const { error } = readBoth("values", text, { path });
    expect(error.code).toBe("invalid-path");
    expect(error.message).toContain(words);
  });

  test("a cut reply fails after its rows", () => {
    const { items, error } = readBoth("values", '{"a":[1],"b":"x', { path: "a", skips: true });
    expect([items, error.code]).toEqual([[1], "truncated"]);
  });
});

describe("doubts", () => {
  const doubts = (text, options?) =>
    read("rows", text, options).doubts.map(({ wording }) => ParseError.word(wording));

  test.each([
    ['{"data":[{"id":1},{"id":2}],"next":null}', 'path: "data"'],
    ['{"links":[{}],"result":{"a.b":[{"id":1},{"id":2}]}}', 'path: "result.a\\\\.b"'],
    ['{"users":[{"id":1}],"next_cursor":1}\n{"users":[{"id":2}],"next_cursor":2}', 'path: "users"'],
    ['[{"id":1}]\n[{"id":2}]\n', "array: true"],
  ])("%j", (text, advice) => {
    expect(doubts(text)).toEqual([expect.stringContaining(advice)]);
    expect(doubts(text, { array: false })).toEqual([]);
  });

  test.each([
    '{"a":1,"tags":["x"],"note":"[{"}',
    '{"order":1,"items":[{"sku":1}]}\n{"order":2,"items":[]}',
    '{"id":1,"data":[{"x":1}]}\n{"id":2,"data":[]}',
    '[{"data":[{"id":1}]}]',
    '["a",{"b":1}]\n["c",2]',
  ])("none for %j", (text) => {
    expect(doubts(text)).toEqual([]);
  });
});

describe("flatten", () => {
  const flatten = true;

  test("null and {} may stand for an object", () => {
    const text = '{"u":null,"e":{}}{"u":{"n":1,"l":[{"x":1}]}}{"u":{}}';
    const columns = read("keys", text, { flatten }).items;
    expect(table(text, { flatten, columns })).toEqual(["e|u.n|u.l", "{}||", '|1|[{"x":1}]', "||"]);
    expect(read("rows", '{"u":5}', { flatten, columns }).error.code).toBe("unknown-key");
  });

  test.each(["rows", "values"])("two values for one column are an error in %s", (kind) => {
    const { error } = readBoth(kind, '{"a.b":1}\n{"a.b":1,"a":{"b":2}}', { flatten });
    expect(error).toMatchObject({
      code: "invalid-value",
      line: 2,
      message: expect.stringContaining('"a.b"'),
    });
  });

  test("values keep their types, and __proto__ is a key", () => {
    const [row] = read("values", '{"__proto__":1,"u":{"n":2,"__proto__":[null]}}', { flatten }).items;
    expect(Object.entries(row)).toEqual([
      ["__proto__", 1],
      ["u.n", 2],
      ["u.__proto__", [null]],
    ]);
  });
});

test("exactKeys keeps the digits of integers that a double would round", () => {
  const text = '{"a":9007199254740993,"b":9007199254740993,"u":{"a":-12345678901234567890}}{"a":1e20}';
  const { items } = read("values", text, { flatten: true, exactKeys: ["a", "u.a"] });
  expect(items).toEqual([{ a: "9007199254740993", b: 2 ** 53, "u.a": "-12345678901234567890" }, { a: 1e20 }]);
});

test("batches know the places of their rows", () => {
  const places = [];
  for (const batch of new JsonParser().end("\n[1]\n[]\n[\n2]\n[3]")) {
    for (let index = 0; index < batch.rowCount; index++) places.push(Object.values(batch.placeOf(index)));
  }
  expect(places).toEqual([
    [1, 2],
    [3, 4],
    [4, 6],
  ]);
});

describe("size", () => {
  test.each(["values", "rows", "keys"])("flatten takes 1,000 levels and no more in %s", (kind) => {
    const nested = (levels) => `${'{"x":1,\n"a":'.repeat(levels)}1${"}".repeat(levels)}\n`;
    const { items, skipped } = read(kind, `${nested(1001)}${nested(20_000)}{"b":1}`, {
      flatten: true,
      skips: true,
    });
    expect(items).toEqual({ values: [{ b: 1 }], rows: [["b"], ["1"]], keys: ["b"] }[kind]);
    expect(skipped.map(({ row, line }) => [row, line])).toEqual([
      [1, 1],
      [2, 1003],
    ]);
    expect(skipped[0].message).toMatch(/more than 1000 levels deep.*Leave out flatten/);
    expect(read(kind, nested(1000), { flatten: true }).error).toBeUndefined();
  });

  test.each(KINDS)("deep nesting overflows no stack in %s", (kind) => {
    const deep = `${'{"a":'.repeat(100_000)}${"[".repeat(100_000)}${"]".repeat(100_000)}${"}".repeat(100_000)}`;
    const { items, error } = read(kind, `{"b":${deep},"a":[${deep}]}`, { path: "a" });
    expect([items.length, error]).toEqual([kind === "rows" ? 2 : 1, undefined]);
  });

  test("neither the rows under a key nor the values around them are held", () => {
    const parser = new JsonParser({ path: "data", maxRowBytes: 100 });
    let [rows, memory] = [0, 0];
    const push = (text, times = 1) => {
      const bytes = Buffer.from(text);
      for (let count = 0; count < times; count++) {
        for (const batch of parser.push(bytes)) {
          rows += batch.rowCount;
          memory = batch.cells.buffer.byteLength;
        }
      }
    };
    push('{"note":"');
    push("x".repeat(1e5), 400);
    push('","data":[');
    push(`{"a":"${"x".repeat(90)}"},`.repeat(1000), 400);
    parser.close();
    expect(rows).toBe(400_001);
    expect(memory).toBeLessThanOrEqual(2 ** 24);
  });

  test("sparse keys come in small batches", () => {
    const text = Array.from({ length: 5000 }, (_, index) => `{"k${index}":${index}}`).join("\n");
    const columns = read("keys", text).items;
    let [rows, largest, last] = [0, 0, []];
    for (const batch of new JsonParser({ columns }).end(text)) {
      rows += batch.rowCount;
      largest = Math.max(largest, batch.cells.length);
      if (rows === 5001) last = batch.toRows().at(-1);
    }
    expect(largest).toBeLessThan(2 ** 18);
    expect([last.length, last.join("")]).toEqual([5000, "4999"]);
  });

  test("more keys than the table of keys holds", () => {
    const name = (index) => `${index}`.padEnd(2000, "k");
    const text = Array.from({ length: 10_000 }, (_, index) => `{"a":1,"${name(index)}":1}`).join("");
    const { items } = read("keys", text);
    expect([items.length, items.at(-1)]).toEqual([10_001, name(9999)]);
  });
});
