import { once } from "node:events";
import { createReadStream, existsSync, readdirSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { pathToFileURL } from "node:url";
import { gunzipSync, gzipSync } from "node:zlib";
import { enumerate, sleep } from "@procflow/iter";
import * as v from "valibot";
import { describe, expect, onTestFinished, test } from "vitest";
import { readTable, toLazyRowBinary, writeTable } from "../../src/index.js";
import { bytesOf, live } from "../drive-rows.js";
import { fileWith, outcomeOf, readEveryWay } from "./support.js";

const csv = "id,city\n1,Zürich\n2,東京\n";
const objects = [
  { id: "1", city: "Zürich" },
  { id: "2", city: "東京" },
];
const lines = objects.map((object) => `${JSON.stringify(object)}\n`).join("");

describe("sources", () => {
  test.each([
    ["a path", () => fileWith("a.csv", csv)],
    ["a URL", () => pathToFileURL(fileWith("a b.tsv", csv.replaceAll(",", "\t")))],
    ["gzip under any name", () => fileWith("a.csv", gzipSync(csv))],
    ["a Blob", () => new Blob([gzipSync(csv)])],
    ["a Response", () => new Response(lines)],
    ["a web stream", () => new Blob([csv]).stream()],
    ["a Node stream", () => createReadStream(fileWith("a", csv))],
    ["bytes", () => Buffer.from(csv)],
    ["chunks of text", () => [csv.slice(0, 9), csv.slice(9)]],
  ])("%s", async (_, source) => expect(await readTable(source()).collect()).toEqual(objects));

  test("a path and a Blob can be read again", async () => {
    for (const source of [fileWith("a.csv", csv), new Blob([csv])]) {
      const table = readTable(source);
      expect([await table.count(), await table.count()]).toEqual([2, 2]);
    }
  });

  test("an iterator that was read already is no empty table", async () => {
    const table = readTable([csv].values());
    expect(await table.count()).toBe(2);
    await expect(table.count()).rejects.toThrow(/only once/);
  });

  test("a download is named without its query, and an error status is no table", async () => {
    const server = createServer(({ url }, response) => {
      response.statusCode = url.includes("gone") ? 404 : 200;
      response.end("a\tb\n1\t2\t3\n");
    });
    onTestFinished(() => void server.close().closeAllConnections());
    await once(server.listen(0, "127.0.0.1"), "listening");
    const site = `http://127.0.0.1:${server.address().port}`;
    const { error } = await outcomeOf(await fetch(`${site}/a.tsv?token=secret`));
    expect(error).toMatchObject({ code: "field-count", file: `${site}/a.tsv` });
    await expect(readTable(await fetch(`${site}/gone.csv`)).count()).rejects.toThrow(/gone.csv.*404/);
  });

  test("a live source gives its first rows, and is left without waiting for more", async () => {
    for (const start of [Buffer.from(csv), Buffer.from(lines), gzipSync(csv)])
      expect(await readTable(live(start)).first).toEqual(objects[0]);
  });

  test.skipIf(!existsSync("/proc/self/fd"))("the file is closed however the pass ends", async () => {
    const text = `a,b\n${"1,2\n".repeat(200_000)}`;
    const files = [text, gzipSync(text), `a,b\n1,2,3\n${text}`].map((content) => fileWith("a.csv", content));
    const before = readdirSync("/proc/self/fd").length;
    for (const file of files) await readTable(file).take(2).count().catch(String);
    expect(readdirSync("/proc/self/fd").length).toBe(before);
  });

  test.each([
    [() => readTable(csv), /parseCsvToObjects/],
    [() => readTable("https://example.com/a.csv"), /await fetch/],
    [() => readTable(Promise.resolve(new Blob())), /Await it/],
    [() => readTable("a.csv", { seperator: ";" }), /unknown option "seperator"/],
    [() => readTable("a.json", { skipLines: 1 }), /for json: unknown option "skipLines"/],
    [() => readTable("a.csv", { header: false, headerRows: 2 }), /exclude each other/],
  ])("a bad argument throws at the call (%#)", (call, message) => expect(call).toThrow(message));
});

describe("the format, by content", async () => {
  test.each([
    ["csv", csv],
    ["semicolons", csv.replaceAll(",", ";")],
    ["UTF-16", Buffer.from(`\ufeff${csv}`, "utf16le")],
    ["JSON Lines", lines],
    ["an array", `\ufeff \n${JSON.stringify(objects, null, 2)}`],
    ["an array on one line", JSON.stringify(objects)],
    ["record", csv.replaceAll(",", "\x1f").replaceAll("\n", "\x1e")],
    ["lazyrow", await bytesOf(objects, toLazyRowBinary())],
    ["gzip of JSON", gzipSync(lines)],
  ])("%s", async (_, input) => expect((await readEveryWay(input)).items).toEqual(objects));

  test.each(["[id],[name]", "{a},b", "[1],x", "[2031-01-01 10:00],b"])("%s is a header", async (header) => {
    const { items } = await readEveryWay(`${header}\n1,2\n`);
    expect(Object.keys(items[0]).join()).toBe(header);
  });

  test("JSON keeps its types, and takes select and types", async () => {
    const input = '{"id":1,"total":"2.5","tags":[]}\n';
    expect((await readEveryWay(input)).items).toEqual([{ id: 1, total: "2.5", tags: [] }]);
    const typed = await readEveryWay(input, { select: ["total", "id"], types: { total: "number" } });
    expect(typed.items).toEqual([{ total: 2.5, id: 1 }]);
  });
});

test('encoding: "auto" decodes and says so', async () => {
  const bytes = Buffer.from("Straße,Größe\nMünchen,zwölf Stück\n", "latin1");
  const { items, notices } = await readEveryWay(gzipSync(bytes), { encoding: "auto" });
  expect(items).toEqual([{ Straße: "München", Größe: "zwölf Stück" }]);
  expect(notices).toMatchObject([{ code: "encoding", option: "encoding", value: "windows-1252" }]);
});

test("advice on bad bytes names what has not been tried", async () => {
  const mixed = Buffer.concat([Buffer.from("a\nZürich\nKraków\n東京\n"), Buffer.of(0xeb, 0x0a)]);
  expect((await outcomeOf(mixed)).error.message).toContain('encoding: "auto"');
  expect((await outcomeOf(mixed, { encoding: "auto" })).error.message).toMatch(/mixes encodings.*onError/);
});

test.each([
  ["a fault", 'a,b\n1,"x', {}],
  ["a value", "a\nx\n", { types: { a: "number" } }],
  ["a column", "a\n", { select: ["b"] }],
  ["a schema", "a\nx\n", { schema: v.object({ a: v.number() }) }],
  ["gzip", gzipSync(csv).subarray(0, 20), {}],
  ["a workbook", "PK\x03\x04", {}],
])("the error of %s names the file, once", async (_, content, options) => {
  const file = fileWith("a.csv", content);
  const { error } = await outcomeOf(file, options);
  expect(error.file).toBe(file);
  expect(error.message.split(`${file}: `)).toEqual(["", expect.any(String)]);
});

test("onError hears the file's name, and its own error passes as it is", async () => {
  const file = fileWith("a.csv", "a,b\n1,2\n3,4,5\n");
  const onError = ({ message }) => {
    throw new RangeError(message.slice(0, file.length));
  };
  expect((await outcomeOf(file, { onError })).error).toEqual(new RangeError(file));
});

test("progress comes now and then, and at the end", async () => {
  const stored = gzipSync(csv);
  const reports = [];
  const onProgress = (progress) => reports.push(progress);
  await readTable(fileWith("a.csv.gz", stored), { onProgress }).count();
  expect(reports.splice(0).at(-1)).toEqual({ bytes: stored.length, totalBytes: stored.length, rows: 2 });
  const slow = enumerate([csv, "3,x\n", "4,y\n"]).tap((_, index) => index === 1 && sleep(300));
  await readTable(slow, { onProgress }).count();
  expect(reports.length).toBeGreaterThan(1);
  expect(reports.at(-1)).toMatchObject({ totalBytes: undefined, rows: 4 });
});

describe("writeTable", () => {
  test.each(["csv", "tsv", "json", "jsonl", "ndjson", "record", "lazyrow", "CSV.GZ", "json.gz"])(
    "what it writes as .%s reads back",
    async (extension) => {
      const file = fileWith(`out.${extension}`);
      await writeTable(objects, file);
      expect(await readTable(file).collect()).toEqual(objects);
    },
  );

  test(".json is one array, and .jsonl is lines", async () => {
    const [array, each] = [fileWith("a.json.gz"), fileWith("a.jsonl")];
    await writeTable(objects, array);
    await writeTable(enumerate(objects), pathToFileURL(each));
    expect(JSON.parse(gunzipSync(readFileSync(array)))).toEqual(objects);
    expect(readFileSync(each, "utf8")).toBe(lines);
  });

  test("it may replace its own input, and a failure leaves the old file", async () => {
    const file = fileWith("a.csv", csv);
    await writeTable(readTable(file).take(1), file, { crlf: false });
    await expect(writeTable([{ a: 1 }, { b: 2 }], file)).rejects.toMatchObject({ code: "unknown-key" });
    expect(readFileSync(file, "utf8")).toBe("id,city\n1,Zürich\n");
  });

  test.each([
    [["a.csv", objects], /items first/],
    [[objects, "a.txt"], /shows no format/],
    [[objects, "a.json", { separator: ";" }], /unknown option "separator"/],
  ])("a bad argument is refused (%#)", (args, message) =>
    expect(writeTable(...args)).rejects.toThrow(message),
  );
});
