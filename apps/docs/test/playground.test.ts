import { createHash } from "node:crypto";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, test } from "vitest";
import { executablePath, openSite } from "./browser.js";

if (!executablePath) {
  process.stderr.write("Skipping the playground's tests: put chromium on PATH, or set CHROMIUM_PATH.\n");
}

describe.skipIf(!executablePath)("the playground", () => {
  let site;
  let scratch;
  let page;
  let faults;

  beforeAll(async () => {
    site = await openSite();
    scratch = mkdtempSync(join(tmpdir(), "procflow-playground-"));
    page = await site.browser.newPage();
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    page.on("request", (request) => {
      if (new URL(request.url()).origin !== site.origin || request.method() !== "GET")
        faults.push(request.url());
    });
  });

  afterAll(async () => {
    await site?.close();
    if (scratch) rmSync(scratch, { recursive: true });
  });

  beforeEach(async () => {
    faults = [];
    await page.goto(`${site.origin}/playground.html`);
    await button("Pick a file").waitFor();
  });

  afterEach(() => expect(faults).toEqual([]));

  const button = (name) => page.getByRole("button", { name });
  const control = (name) => page.getByLabel(name, { exact: true });
  const choose = (name, label) => control(name).selectOption({ label });
  const outcome = () =>
    page.locator(".playground :is([role=alert], [aria-busy=false])").first().textContent();
  const table = () =>
    page.$$eval(".playground tr", (rows) =>
      rows.map((row) => [...row.cells].slice(1).map((c) => c.textContent)),
    );

  async function pick(name, content) {
    writeFileSync(join(scratch, name), content);
    const [chooser] = await Promise.all([page.waitForEvent("filechooser"), button("Pick a file").click()]);
    await chooser.setFiles(join(scratch, name));
  }

  async function read(name, content) {
    await pick(name, content);
    await page.getByText(`${name} (`).waitFor();
    return outcome();
  }

  async function download(format) {
    await choose("Convert to", format);
    const [saved] = await Promise.all([page.waitForEvent("download"), button("Download").click()]);
    const bytes = readFileSync(await saved.path());
    return { name: saved.suggestedFilename(), bytes, text: bytes.toString() };
  }

  test("shows the dialect, the rows and the speed, and converts", async () => {
    const bytes = Buffer.from('Price list;\n;\nitem;eur\ncaf\xe9;1,5\n"a;b";2,25\n', "latin1");
    expect(await read("prices.csv", bytes)).toMatch(/^Read 3 rows in [\d.]+ s, [\d.]+ k?B\/s$/);
    const dialect = ["separator", "quote", "encoding", "skipLines"].map((name) => control(name).inputValue());
    expect(await Promise.all(dialect)).toEqual(["semicolon", "double", "windows-1252", "2"]);
    expect((await table()).join("|")).toBe("item,eur|café,1,5|a;b,2,25");

    expect(await download("JSON Lines")).toMatchObject({
      name: "prices.jsonl",
      text: '{"item":"café","eur":"1,5"}\n{"item":"a;b","eur":"2,25"}\n',
    });
    expect(await download("CSV")).toMatchObject({
      name: "prices-converted.csv",
      text: 'item,eur\r\ncafé,"1,5"\r\na;b,"2,25"\r\n',
    });
  });

  test("takes a dropped file", async () => {
    const dataTransfer = await page.evaluateHandle(() => {
      const transfer = new DataTransfer();
      transfer.items.add(new File(["a\tb\n1\t2\n"], "dropped.tsv"));
      return transfer;
    });
    await page.dispatchEvent(".picker", "drop", { dataTransfer });
    expect(await outcome()).toMatch(/^Read 2 rows/);
    expect(await control("separator").inputValue()).toBe("tab");
  });

  test.for(["JSON Lines", "JSON array", "CSV", "TSV, quoted dialect", "Record", "Lazyrow"])(
    "recognises its own %s by content, gzipped too",
    async (format) => {
      await button("Try an example").click();
      await outcome();
      const rows = await table();
      expect(rows[3]).toEqual(["1003", 'The "Copper" Kettle', "Bath", "19,99"]);
      const { bytes } = await download(format);
      for (const [name, content] of [
        ["plain", bytes],
        ["packed", gzipSync(bytes)],
      ]) {
        expect(await read(name, content)).toMatch(/^Read 5 rows/);
        expect(await table()).toEqual(rows);
      }
    },
  );

  test("keeps JSON's late keys and long integers", async () => {
    await read("events.jsonl", '{"id":9007199254740993}\n{"id":2,"tags":["a"]}\n');
    expect((await download("TSV, plain dialect")).text).toBe('id\ttags\n9007199254740993\t\n2\t["a"]\n');
    expect(JSON.parse((await download("JSON array")).text)[1]).toEqual({ id: 2, tags: ["a"] });
  });

  test("keeps markup and formulas as text", async () => {
    const rows = [
      ["<b>name</b>", "{{ 1 + 1 }}"],
      ["<img src=x onerror=alert(1)>", "=2*3"],
    ];
    await read("markup.csv", rows.join("\n"));
    expect(await table()).toEqual(rows);
    expect(await page.locator(".playground :is(b, img)").count()).toBe(0);
    expect((await download("CSV for spreadsheets")).text).toMatch(/^\ufeff.*,'=2\*3\r\n$/s);
  });

  test("shows a fault with its place and the rows before it, and reads on once told how", async () => {
    expect(await read("stray.csv", 'p,q\n"a\nb",1\n2,"say "hi" now"\n')).toContain("row 3, line 4, field 2");
    expect((await table()).join("|")).toBe("p,q|a\nb,1");
    await page.getByText("More options").click();
    await choose("lazyQuotes", "true");
    expect(await outcome()).toMatch(/^Read 3 rows/);
    expect((await table())[2]).toEqual(["2", 'say "hi" now']);

    expect(await read("bad.jsonl", '{"a":1}\n\n{"a":\n')).toMatch(/JSON.*line 3/);
    expect(await table()).toEqual([["a"], ["1"]]);
    expect(await read("cut.csv.gz", gzipSync("a,b\n1,2\n").subarray(0, -6))).toContain("gzip");
    expect(await read("empty.csv", "")).toMatch(/^Read 0 rows/);
  });

  test("leaves out bad rows when told to, and says so", async () => {
    expect(await read("bad.jsonl", '{"a":1}\n{"a":\n{"a":3}\n')).toContain("line 2");
    await choose("onError", "skip the row");
    expect(await page.locator(".remark").textContent()).toMatch(/^Bad rows left out: 1\..*line 2/);
    expect(await table()).toEqual([["a"], ["1"], ["3"]]);
    expect((await download("CSV")).text).toBe("a\r\n1\r\n3\r\n");
  });

  test.for([
    [
      "points.csv",
      "399.1,74.3\n401.1,73.7\n403.0,72.7\n",
      "header: false",
      '{"column_1":"399.1","column_2":"74.3"}',
    ],
    ["units.csv", "t,T\ns,C\n1,20\n2,21\n", "headerRows: 2", '{"t s":"1","T C":"20"}'],
    ["reply.json", '{"data":[{"id":1},{"id":2}],"next":null}', "path", '{"id":1}'],
  ])("follows the advice of its doubt about %s", async ([name, content, setting, firstLine]) => {
    await read(name, content);
    await page.locator(".doubt").getByRole("button", { name: setting }).click();
    await page.locator(".playground [aria-busy=false]").waitFor();
    expect(await page.locator(".doubt").count()).toBe(0);
    expect((await download("JSON Lines")).text.split("\n")[0]).toBe(firstLine);
  });

  test("gives no download where the format cannot hold a field", async () => {
    const downloads = [];
    page.on("download", (saved) => downloads.push(saved.suggestedFilename()));
    await read("notes.csv", 'id,note\n1,"two\nlines"\n');
    await choose("Convert to", "TSV, plain dialect");
    await button("Download").click();
    expect(await page.getByRole("alert").textContent()).toContain("row 2, field 2");
    expect((await download("TSV, escaped dialect")).text).toBe("id\tnote\n1\ttwo\\nlines\n");
    expect(downloads).toEqual(["notes.tsv"]);
  });

  test("cuts the table of a very wide file, but not its download", async () => {
    const row = ["x".repeat(100_000), ...Array(5000).fill("y")].join(",");
    await read("wide.csv", `${row}\r\n${row}\r\n`);
    expect(await page.locator("figcaption").textContent()).toBe("The first 2 rows, 100 of 5,001 columns");
    expect((await table())[1][0]).toBe(`${"x".repeat(200)}…`);
    expect((await download("CSV")).text).toBe(`${row}\r\n${row}\r\n`);
  });

  test("works through 200 MB off the page's thread, and loses no byte", { timeout: 180_000 }, async () => {
    const fill = (line) => Buffer.alloc(2_000_000 * Buffer.byteLength(line), line);
    const row = ["1001", "Zürich", "x".repeat(86)];
    // Any reading of the file by the page itself would now throw.
    await page.evaluate(() => {
      for (const name of ["stream", "arrayBuffer", "text", "bytes"]) Blob.prototype[name] = undefined;
      window.shown = new Set();
      new MutationObserver(() => shown.add(document.querySelector("progress")?.value)).observe(
        document.body,
        {
          subtree: true,
          attributes: true,
        },
      );
    });

    expect(await read("large.csv", fill(`${row.join(",")}\n`))).toMatch(/^Read 2,000,000 rows/);
    expect(await table()).toEqual(Array(50).fill(row));
    expect(await page.evaluate(() => [...shown].some((fraction) => fraction > 0 && fraction < 1))).toBe(true);

    // One task clicks Download and then Cancel, so that the conversion cannot finish in between.
    await button("Download").evaluate(async (element) => {
      element.click();
      await Promise.resolve();
      element.click();
    });
    expect(await page.getByRole("progressbar", { name: "Converting" }).count()).toBe(0);
    await expect.poll(() => page.workers().length, { timeout: 30_000 }).toBe(0);

    const hash = (bytes) => createHash("sha1").update(bytes).digest("hex");
    expect(hash((await download("TSV, plain dialect")).bytes)).toBe(hash(fill(`${row.join("\t")}\n`)));

    // A private window has room for few such outputs, so each must go when the next is chosen.
    await choose("Convert to", "Record");
    await expect.poll(() => page.workers().length, { timeout: 30_000 }).toBe(0);
  });
});
