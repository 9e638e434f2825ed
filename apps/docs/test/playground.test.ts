import { createHash } from "node:crypto";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { readTable } from "@procflow/table";
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, test } from "vitest";
import { executablePath, openSite } from "./browser.js";
import { hasZip, workbookOf } from "./workbook.js";

if (!executablePath) {
  process.stderr.write("Skipping the playground's tests: put chromium on PATH, or set CHROMIUM_PATH.\n");
}

const BANK =
  "Konto;123;\n;;\nTag;Text;Betrag\n15.01.2031;Miete;-1.814,74\n16.01.2031;Lohn;2.500,00\n17.01.2031;Bahn;-9,90\n";
const WIDE_ROW = "id,name\n1,Ada\n2,Lovelace, Ada\n3,Alan\n";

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
  const outcome = () => page.locator(".reading :is([role=alert], [aria-busy=false])").textContent();
  const remarks = () => page.locator(".reading .remark").allTextContents();
  const table = () =>
    page.$$eval(".playground tr:not(.types)", (rows) =>
      rows.map((row) => [...row.cells].map((c) => c.textContent)),
    );

  async function control(name, side = "read") {
    const found = page.locator(`#${side}-${name}`);
    await found.evaluate((element) => element.closest("details")?.setAttribute("open", ""));
    return found;
  }

  async function set(name, text, side = "read") {
    const found = await control(name, side);
    if (await found.evaluate(({ tagName }) => tagName === "SELECT"))
      await found.selectOption({ label: text });
    else await found.fill(text).then(() => found.press("Enter"));
    return outcome();
  }

  async function follow(advice) {
    await button(advice).click();
    return outcome();
  }

  async function read(name, content) {
    writeFileSync(join(scratch, name), content);
    const [chooser] = await Promise.all([page.waitForEvent("filechooser"), button("Pick a file").click()]);
    await chooser.setFiles(join(scratch, name));
    await page.getByText(`${name} (`).waitFor();
    return outcome();
  }

  async function saved(click) {
    const [file] = await Promise.all([page.waitForEvent("download"), click()]);
    const bytes = readFileSync(await file.path());
    return { name: file.suggestedFilename(), bytes, text: bytes.toString() };
  }

  async function download(format, options = {}) {
    for (const [name, text] of Object.entries({ format, ...options })) await set(name, text, "write");
    return saved(() => button("Download").click());
  }

  test("shows the dialect, the rows and the speed, and converts", async () => {
    const bytes = Buffer.from('Price list;\n;\nitem;eur\ncaf\xe9;1,5\n"a;b";2,25\n', "latin1");
    expect(await read("prices.csv", bytes)).toMatch(/^Read 2 rows in [\d.]+ s, [\d.]+ k?B\/s$/);
    const found = ["separator", "encoding", "skipLines"].map((name) =>
      page.locator(`#read-${name}`).getAttribute("placeholder"),
    );
    expect(await Promise.all(found)).toEqual(["; (found)", "windows-1252 (found)", "2 (found)"]);
    expect((await table()).join("|")).toBe("item,eur|café,1,5|a;b,2,25");
    expect(await download("json")).toMatchObject({
      name: "prices.jsonl",
      text: '{"item":"café","eur":"1,5"}\n{"item":"a;b","eur":"2,25"}\n',
    });
    expect(await download("csv")).toMatchObject({
      name: "prices-converted.csv",
      text: 'item,eur\r\ncafé,"1,5"\r\na;b,"2,25"\r\n',
    });
    expect((await download("markdown")).text).toMatch(/^\| item .*\| café /s);
  });

  test("takes a dropped file", async () => {
    const dataTransfer = await page.evaluateHandle(() => {
      const transfer = new DataTransfer();
      transfer.items.add(new File(["a\tb\n1\t2\n"], "dropped.tsv"));
      return transfer;
    });
    await page.dispatchEvent(".picker", "drop", { dataTransfer });
    expect(await outcome()).toMatch(/^Read 1 row /);
    expect((await table()).join("|")).toBe("a,b|1,2");
  });

  test("recognises each format that it writes by its content, gzipped too", {
    timeout: 120_000,
  }, async () => {
    await follow("Try an example");
    const rows = await table();
    expect(rows[3]).toEqual(["1003", 'The "Copper" Kettle', "Bath", "19,99"]);
    for (const [index, format] of ["json", "csv", "record", "lazyrow", "parquet", "xlsx"].entries()) {
      const { bytes } = await download(format);
      expect(await read(`as-${format}`, index % 2 ? gzipSync(bytes) : bytes)).toMatch(/^Read 4 rows/);
      expect(await page.locator("#read-format").inputValue()).toBe(`${format} (found)`);
      expect(await table()).toEqual(rows);
    }
  });

  test("reads the amounts and dates of a bank export, by its own advice", async () => {
    await read("bank.csv", BANK);
    await follow('Set decimal: ","');
    expect((await download("json")).text).toContain('{"Tag":"15.01.2031","Text":"Miete","Betrag":-1814.74}');
    await follow('Set types: { Tag: "date" }');
    expect(await page.getByLabel("Type of Betrag").inputValue()).toBe("number");
    expect((await download("json", { dateOnly: "true" })).text).toContain(
      '{"Tag":"2031-01-15","Text":"Miete","Betrag":-1814.74}',
    );
    const [first] = await readTable((await download("parquet")).bytes)
      .take(1)
      .collect();
    expect(first).toEqual({ Tag: new Date("2031-01-15"), Text: "Miete", Betrag: -1814.74 });

    await page.getByLabel("Type of Text").selectOption("number");
    expect(await outcome()).toContain("Miete");
    expect(await follow('Set types: { Text: "string" }')).toMatch(/^Read 3 rows/);
    await follow("Reset");
    expect((await table())[1]).toEqual(["15.01.2031", "Miete", "-1.814,74"]);

    for (const advice of ['types: { Tag: "date" }', 'decimal: ","', 'types: { Betrag: "number" }'])
      await follow(`Set ${advice}`);
    expect((await table())[1]).toEqual(["2031-01-15T00:00:00.000Z", "Miete", "-1814.74"]);
    expect(await remarks()).toEqual([expect.stringContaining("Skipping a title")]);
  });

  test("reads dates that fit two orders with one click on either", async () => {
    await read("days.csv", "day,n\n01/02/2031,a\n03/04/2031,b\n");
    await follow('Set dates: "dmy"');
    expect((await table())[1][0]).toBe("2031-02-01T00:00:00.000Z");
  });

  test.skipIf(!hasZip)("reads the sheet that the user chooses", async () => {
    await read("year.xlsx", workbookOf({ Jan: ["id", "1"], Feb: ["id", "2"] }));
    expect((await table()).join("|")).toBe("id|1");
    await follow('Set sheet: "Feb"');
    expect((await download("csv")).text).toBe("id\r\n2\r\n");
    expect(await set("sheet", "Mar")).toContain('"Jan", "Feb"');
    await button("Go to sheet").click();
    expect(await page.evaluate(() => document.activeElement.id)).toBe("read-sheet");
  });

  test("keeps JSON's late keys and long integers", async () => {
    await read("events.jsonl", '{"id":9007199254740993}\n{"id":2,"tags":["a"]}\n');
    expect((await table()).join("|")).toBe('id,tags|9007199254740993,|2,["a"]');
    expect((await download("tsv")).text).toBe('id\ttags\n9007199254740993\t\n2\t["a"]\n');
    expect(JSON.parse((await download("json", { array: "true" })).text)[1]).toEqual({ id: 2, tags: ["a"] });
  });

  test("writes JSON as the preview shows it, with flatten and skipFooter", async () => {
    await read("users.jsonl", '{"id":1,"user":{"ok":true}}\n{"id":2,"user":{"ok":null}}\n{"id":"total"}\n');
    await set("flatten", "true");
    const rows = '{"id":1,"user.ok":true}\n{"id":2,"user.ok":null}\n';
    expect((await download("json")).text).toBe(`${rows}{"id":"total"}\n`);
    expect(await set("skipFooter", "1")).toMatch(/^Read 2 rows/);
    expect((await table()).join("|")).toBe("id,user.ok|1,true|2,");
    expect((await download("json")).text).toBe(rows);
  });

  test("keeps markup and formulas as text", async () => {
    const rows = [
      ["<b>name</b>", "{{ 1 + 1 }}"],
      ["<img src=x onerror=alert(1)>", "=2*3"],
    ];
    await read("markup.csv", rows.join("\n"));
    expect(await table()).toEqual(rows);
    expect(await page.locator(".playground :is(b, img)").count()).toBe(0);
    expect((await download("csv", { bom: "true", escapeFormulas: "true" })).text).toMatch(
      /^\ufeff.*,'=2\*3\r\n$/s,
    );
  });

  test("shows a fault with its place and the rows before it, and reads on once told how", async () => {
    expect(await read("stray.csv", 'p,q\n"a\nb",1\n2,"say "hi" now"\n')).toContain("row 3, line 4, field 2");
    expect((await table()).join("|")).toBe("p,q|a\nb,1");
    expect(await follow("Set lazyQuotes: true")).toMatch(/^Read 2 rows/);
    expect((await table())[2]).toEqual(["2", 'say "hi" now']);

    expect(await read("bad.jsonl", '{"a":1}\n\n{"a":\n')).toMatch(/JSON.*line 3/);
    expect(await table()).toEqual([["a"], ["1"]]);
    expect(await read("cut.csv.gz", gzipSync("a,b\n1,2\n").subarray(0, -6))).toContain("gzip");
    expect(await read("empty.csv", "")).toMatch(/^Read 0 rows/);
    await button("Download").click();
    expect(await page.getByRole("alert").textContent()).toContain("nothing to download");
  });

  test("shows a row with a comma too many on opening, and leaves it out of every format", async () => {
    expect(await read("names.csv", WIDE_ROW)).toContain("row 3, line 3");
    expect(await follow('Set onError: "skip"')).toMatch(/^Read 2 rows/);
    expect(await remarks()).toEqual([expect.stringMatching(/^Bad rows left out: 1\..*line 3/)]);
    for (const format of ["json", "csv", "xlsx"]) {
      const rows = await readTable((await download(format)).bytes).collect();
      expect(rows.map(({ name }) => name)).toEqual(["Ada", "Alan"]);
    }
  });

  test("gives the line on which an unclosed quote opens", async () => {
    const lines = Array.from({ length: 1000 }, (_, index) => `${index + 1},text`);
    Object.assign(lines, { 0: "id,note", 500: '501,"open', 800: '801,"sound"' });
    expect(await read("quotes.csv", lines.join("\n"))).toContain("row 501, line 501");
    await set("onError", "skip");
    expect((await remarks()).at(-1)).toMatch(/^Bad rows left out: 1\..*on line 501\./);
  });

  test("replaces the header with names, also when Download is clicked straight after typing, or twice", async () => {
    await read("bank.csv", BANK);
    await (await control("columns")).fill('day, "what, why", sum');
    const first = /^{"day":"15.01.2031","what, why":"Miete","sum":"-1.814,74"}\n/;
    expect((await saved(() => button("Download").click({ delay: 150 }))).text).toMatch(first);
    expect(await outcome()).toMatch(/^Read 3 rows/);
    expect((await saved(() => button("Download").dblclick())).text).toMatch(first);
  });

  test("asks for a file again once it has changed on disk, and keeps the options", async () => {
    await read("mended.csv", WIDE_ROW);
    await set("types", "auto");
    const mended = WIDE_ROW.replace("Lovelace, ", "");
    writeFileSync(join(scratch, "mended.csv"), mended);
    await button("Download").click();
    expect(await page.locator("fieldset [role=alert]").textContent()).toContain("Pick it again");
    await read("mended.csv", mended);
    await expect.poll(outcome, { timeout: 30_000 }).toMatch(/^Read 3 rows/);
    expect((await download("json")).text).toContain('{"id":2,"name":"Ada"}');
  });

  test("keeps the file and its options during a visit to the manual", async () => {
    await read("bank.csv", BANK);
    await set("decimal", ",");
    await page.locator("main").getByRole("link", { name: "flatdata" }).click();
    await page.locator(".playground").waitFor({ state: "detached" });
    // VitePress throws if a page is left before its outline's timer has fired.
    await page.evaluate(() => new Promise((done) => requestAnimationFrame(() => setTimeout(done, 500))));
    await page.goBack();
    expect(await page.locator("#read-decimal").inputValue()).toBe(",");
    expect((await download("json")).text).toContain("-1814.74");
  });

  test.for([
    [
      "points.csv",
      "399.1,74.3\n401.1,73.7\n403.0,72.7\n",
      "header: false",
      3,
      '{"column_1":"399.1","column_2":"74.3"}',
    ],
    ["units.csv", "t,T\ns,C\n1,20\n2,21\n", "headerRows: 2", 2, '{"t s":"1","T C":"20"}'],
    [
      "reply.json",
      JSON.stringify({ data: [1, 2, 3, 4, 5, 6, 7].map((id) => ({ id })), next: null }),
      "path",
      7,
      '{"id":1}',
    ],
  ])("follows the advice of its doubt about %s", async ([name, content, setting, count, firstLine]) => {
    await read(name, content);
    expect(await follow(`Set ${setting}`)).toContain(`Read ${count} rows`);
    expect(await page.locator(".doubt").count()).toBe(0);
    expect((await download("json")).text.split("\n")[0]).toBe(firstLine);
  });

  test("fits long advice on a phone", async () => {
    const size = page.viewportSize();
    await page.setViewportSize({ width: 360, height: 740 });
    await read("long.csv", "customer_reference_number,delivery_address_line\n1,a\n2,b,c\n");
    const advice = button("Set columns");
    const { x, width } = await advice.boundingBox();
    expect(x + width).toBeLessThan(360);
    expect(await advice.evaluate((element) => element.scrollHeight <= element.offsetHeight)).toBe(true);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(360);
    expect(await follow("Set columns")).toMatch(/^Read 2 rows/);
    await page.setViewportSize(size);
  });

  test("gives no download where the format cannot hold a field, and advises the writer", async () => {
    const downloads = [];
    page.on("download", (file) => downloads.push(file.suggestedFilename()));
    await read("notes.csv", 'id,note\n1,"two\nlines"\n');
    await set("format", "tsv", "write");
    await button("Download").click();
    expect(await page.getByRole("alert").textContent()).toContain("row 2, field 2");
    await follow('Set dialect: "escaped"');
    expect((await download("tsv")).text).toBe("id\tnote\n1\ttwo\\nlines\n");
    expect(downloads).toEqual(["notes.tsv"]);
  });

  test("cuts the table of a very wide file, but not its download", async () => {
    const header = Array.from({ length: 5001 }, (_, index) => `c${index}`).join(",");
    const text = `${header}\r\n${["x".repeat(100_000), ...Array(5000).fill("y")].join(",")}\r\n`;
    await read("wide.csv", text);
    expect(await page.locator("figcaption").textContent()).toBe("The first 1 row, 100 of 5,001 columns");
    expect((await table())[1][0]).toBe(`${"x".repeat(200)}…`);
    expect((await download("csv")).text).toBe(text);
  });

  test("works through 50 MB off the page's thread, keeps what is typed, and loses no byte", {
    timeout: 180_000,
  }, async () => {
    const row = ["1001", "Zürich", "x".repeat(86)];
    const fill = (separator) =>
      `id${separator}city${separator}note\n${`${row.join(separator)}\n`.repeat(500_000)}`;
    // Any reading of the file by the page itself would now throw.
    await page.evaluate(() => {
      for (const name of ["stream", "arrayBuffer", "text", "bytes"]) Blob.prototype[name] = undefined;
    });
    expect(await read("large.csv", fill(","))).toMatch(/^Read 500,000 rows/);
    expect((await table()).slice(1)).toEqual(Array(50).fill(row));

    // One task starts a reading and types, so that every report of that reading comes after the typing.
    await page.evaluate(() => {
      document.getElementById("read-types").dispatchEvent(new Event("change"));
      Object.assign(document.getElementById("read-comment"), { value: "#" }).dispatchEvent(
        new Event("input"),
      );
    });
    expect(await outcome()).toMatch(/^Read 500,000 rows/);
    expect(await page.locator("#read-comment").inputValue()).toBe("#");

    // One task clicks Download and then Cancel, so that the conversion cannot finish in between.
    await button("Download").evaluate(async (element) => {
      element.click();
      await Promise.resolve();
      element.nextElementSibling.click();
    });
    expect(await page.getByRole("progressbar", { name: "Converting" }).count()).toBe(0);
    await expect.poll(() => page.workers().length, { timeout: 30_000 }).toBe(0);

    const hash = (bytes) => createHash("sha1").update(bytes).digest("hex");
    expect(hash((await download("tsv")).bytes)).toBe(hash(fill("\t")));

    // A private window has room for few such outputs, so each must go when the next is chosen.
    await set("format", "record", "write");
    await expect.poll(() => page.workers().length, { timeout: 30_000 }).toBe(0);
  });
});
