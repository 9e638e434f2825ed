import { expect, test } from "vitest";
import { readTable } from "../../src/index.js";
import { outcomeOf } from "../table/support.js";

const reply = (body, type) => new Response(body, { headers: { "content-type": type } });
const text = "city,n\nZürich,1\n";
const rows = [{ city: "Zürich", n: "1" }];

test.each([
  ["latin1", "text/csv; charset=ISO-8859-1"],
  ["latin1", 'text/plain;Charset="windows-1252"'],
  ["utf16le", "text/csv; charset=utf-16le"],
  ["utf8", "text/csv; charset=ISO-8859-1"],
  ["utf8", "text/csv; charset=binary"],
  ["utf8", "application/json"],
])("%s text that is served as %s", async (encoding, type) => {
  expect(await outcomeOf(reply(Buffer.from(text, encoding), type))).toEqual({ items: rows, notices: [] });
});

test("the option outweighs the charset", async () => {
  const response = reply(Buffer.from(text, "latin1"), "text/csv; charset=koi8-r");
  expect(await readTable(response, { encoding: "latin1" }).toArray()).toEqual(rows);
});

test("the media type gives a format that the content does not show", async () => {
  const tabbed = reply('a\tb\n"x\ty"\n', "text/tab-separated-values");
  expect((await outcomeOf(tabbed)).items).toEqual([{ a: '"x', b: 'y"' }]);
  expect((await outcomeOf(reply("{a:1}\n", "application/json"))).error.code).toBe("invalid-json");
  expect(await outcomeOf(reply('{"a":1}', "application/json"))).toEqual({ items: [{ a: 1 }], notices: [] });
});

test("a partial reply is refused, unless the part is the whole", async () => {
  const part = (range) => new Response("a\n1\n", { status: 206, headers: { "content-range": range } });
  expect((await outcomeOf(part("bytes 0-3/4"))).items).toEqual([{ a: "1" }]);
  const response = part("bytes 0-3/90");
  expect((await outcomeOf(response)).error.message).toMatch(/only a part.*response\.body/);
  expect((await outcomeOf(response.body)).items).toEqual([{ a: "1" }]);
});

test("an ArrayBuffer is read, and a list of files is refused", async () => {
  expect(await readTable(await new Response(text).arrayBuffer()).toArray()).toEqual(rows);
  for (const list of [["a.csv", "b.csv"], [new URL("file:///a.csv")], [new Blob([text])]])
    expect(() => readTable(list)).toThrow(/@procflow\/table/);
  expect(await readTable(["city,", "n\nZürich,1"]).toArray()).toEqual(rows);
});
