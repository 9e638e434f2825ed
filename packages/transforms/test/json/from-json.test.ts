import { ParseError } from "@procflow/csv-wasm";
import { enumerate } from "@procflow/iter";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { fromJsonToRows } from "../../src/json/from-json.js";
import { chunked, firstOfLive, outcome, readAnyCut } from "./chunking.js";

const read = (input, options?) => readAnyCut(input, fromJsonToRows(options));

describe("JSON Lines", () => {
  const text = '{"a":"é€😀\ufffd\ufeff"}\r\n\r\n \t\n[1]\nnull\n "\u2028"';
  const values = [{ a: "é€😀\ufffd\ufeff" }, [1], null, "\u2028"];

  test.each([
    ["UTF-8", Buffer.from(text)],
    ["UTF-8 with a BOM", Buffer.from(`\ufeff${text}`)],
    ["UTF-16LE", Buffer.from(`\ufeff${text}`, "utf16le")],
    ["UTF-16BE", Buffer.from(`\ufeff${text}`, "utf16le").swap16()],
  ])("in %s", async (_, bytes) => {
    expect(await read(bytes)).toEqual({ items: values });
  });

  test("empty and one-byte inputs", async () => {
    expect(await read("")).toEqual({ items: [] });
    expect(await read("1")).toEqual({ items: [1] });
  });

  test("a bad line fails with its place, after the values before it", async () => {
    const { items, error } = await read("1\r\n\r\n{oops}\r\n2\r\n");
    expect(items).toEqual([1]);
    expect(error).toBeInstanceOf(ParseError);
    expect(error).toMatchObject({ code: "invalid-json", row: 2, line: 3 });
    expect(error.message).toMatch(/JSON.*line 3/);
  });

  test("onError hears of bad lines in order, and they are skipped", async () => {
    const events = [];
    const onError = (error) => events.push(`${error.code} ${error.line}`);
    const input = Buffer.concat([Buffer.from('1\n[2\n"\ufffd"\n'), Buffer.from('"caf\xe9"\n3', "latin1")]);
    for await (const value of fromJsonToRows({ onError })(chunked(input, 99))) events.push(value);
    expect(events).toEqual([1, "invalid-json 2", "\ufffd", "invalid-utf8 4", 3]);
  });

  test.each([
    ["UTF-8", Buffer.from('1\n"caf\xe9"\n2', "latin1")],
    ["UTF-8", Buffer.from('1\n"€').subarray(0, -1)],
    ["UTF-16", Buffer.from('\ufeff1\n"\ud800"', "utf16le")],
    ["UTF-16", Buffer.from("\ufeff1\n23", "utf16le").subarray(0, -1)],
  ])("invalid %s is refused", async (name, bytes) => {
    const { items, error } = await read(bytes);
    expect([items, error.line]).toEqual([[1], 2]);
    expect(error.message).toContain(name);
  });

  test("an array that spans lines is one value, with a doubt", async () => {
    const notices = [];
    expect(await read("[\n1\n]", { onNotice: (notice) => notices.push(notice) })).toEqual({ items: [[1]] });
    expect(notices[0]).toMatchObject({ kind: "doubt", option: "array", value: true });
  });

  test("control characters of the input stay out of the message", async () => {
    expect((await read("\x1b[2J")).error.message).not.toContain("\x1b");
  });

  test("flatten straight after the reader leaves arrays whole", async () => {
    const rows = enumerate(chunked("[1,2]\n[3]\n", 4)).transform(fromJsonToRows());
    expect(await rows.flatten().collect()).toEqual([[1, 2], [3]]);
  });
});

describe("one array", () => {
  test.each([
    ["[]", []],
    ['\ufeff [ 1 ,"a\\"],\\\\",\r\n{"b":["}"]},null,[[]]]\n', [1, 'a"],\\', { b: ["}"] }, null, [[]]]],
  ])("%j", async (text, items) => {
    expect(await read(text, { array: true })).toEqual({ items });
  });

  test.each([
    ["", [], 1, 'Expected "["'],
    ['{"a":1}', [], 1, 'Expected "["'],
    ["[1,\n2", [1], 2, "not closed"],
    ["[1,\n{}", [1, {}], 2, "not closed"],
    ['[1,\n{"a":\n[', [1], 2, "not closed"],
    ["[1,\n]", [1], 2, "Expected a value"],
    ["[,1]", [], 1, "Expected a value"],
    ["[{}\n{}]", [{}], 2, 'Expected ","'],
    ["[1]\n2", [1], 2, "Text follows"],
    ['[1,\n"a\n"]', [1], 2, "string is not closed"],
    ["[1,\n\n{a:1}]", [1], 3, "Invalid JSON"],
  ])("%j is refused", async (text, before, line, words) => {
    const { items, error } = await read(text, { array: true });
    expect([items, error.line]).toEqual([before, line]);
    expect(error.message).toContain(words);
  });

  test("onError skips a bad item", async () => {
    expect(await read("[1,{a},nope,2]", { array: true, onError() {} })).toEqual({ items: [1, 2] });
  });

  test("agrees with JSON.parse on sound and on damaged text", async () => {
    const damage = fc.tuple(fc.nat(), fc.constantFrom("", "", ...'[]{},"\\ \n1'));
    await fc.assert(
      fc.asyncProperty(fc.array(fc.jsonValue(), { maxLength: 4 }), damage, async (values, [place, char]) => {
        const sound = JSON.stringify(values, null, place % 2);
        const at = place % sound.length;
        const text = sound.slice(0, at) + char + sound.slice(at);
        const expected = await Promise.resolve(text)
          .then(JSON.parse)
          .catch(() => undefined);
        const { items, error } = await read(text, { array: true });
        expect(error ? undefined : items).toEqual(expected);
      }),
      { seed: 4, numRuns: 300 },
    );
  });
});

test("a live source's value is delivered at once", async () => {
  expect(await firstOfLive("1\n", fromJsonToRows())).toBe(1);
  expect(await firstOfLive('[{"a":1}', fromJsonToRows({ array: true }))).toEqual({ a: 1 });
});

test("chunks may be text, and nothing else but bytes", async () => {
  const of = (chunks) => outcome(fromJsonToRows()(enumerate(chunks)));
  expect(await of(['\ufeff"\ud83d', '\ude00"\n', Buffer.from("1"), "2"])).toEqual({ items: ["😀", 12] });
  expect((await of([{ a: 1 }])).error.message).toContain("bytes or text");
});

test("a bad option throws at the call", () => {
  expect(() => fromJsonToRows({ sample: 1 })).toThrow(/unknown option "sample"/);
  expect(() => fromJsonToRows({ sampleSize: -1 })).toThrow(/sampleSize/);
});

test("maxRowBytes counts bytes", async () => {
  const { items, error } = await read('"€€"\n"€€a"\n', { maxRowBytes: 8 });
  expect(items).toEqual(["€€"]);
  expect(error).toMatchObject({ code: "row-too-long", line: 2 });
});

test.each([false, true])("a value that never ends is refused (array: %s)", async (array) => {
  async function* endless() {
    yield Buffer.from('["');
    for (;;) yield Buffer.alloc(1000, "a");
  }
  const { error } = await outcome(fromJsonToRows({ array, maxRowBytes: 1e5 })(endless()));
  expect(error.message).toContain("maxRowBytes");
});

test("a 30 MB value is read", async () => {
  const { items } = await outcome(fromJsonToRows()(chunked(`"${"a".repeat(3e7)}"\n`, 4096)));
  expect(items[0]).toHaveLength(3e7);
});

test("the doubt about a reply names a path that works", async () => {
  const reply = '{"result":{"items":[{"id":1,"user":{"name":"Al"}}]},"next":null}';
  const notices = [];
  await read(reply, { onNotice: (notice) => notices.push(notice) });
  const [{ option, value }] = notices;
  expect(await read(reply, { [option]: value, flatten: true })).toEqual({
    items: [{ id: 1, "user.name": "Al" }],
  });
});
