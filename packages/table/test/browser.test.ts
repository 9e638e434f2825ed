import { existsSync, readFileSync } from "node:fs";
import { basename, delimiter, join } from "node:path";
import { build } from "esbuild";
import { chromium } from "playwright-core";
import { expect, onTestFinished, test } from "vitest";
import * as api from "../src/index.js";
import { zipOf } from "./support/workbooks.js";

const executablePath =
  process.env.CHROMIUM_PATH ||
  ["chromium", "chromium-browser", "google-chrome"]
    .flatMap((name) => (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, name)))
    .find((path) => existsSync(path));

/** Runs in the page and in Node. Its text goes into the page, so it may use nothing from this file. */
async function report({ readTable, writeTable }, csv) {
  const monthly = readTable(new Blob([csv]), { types: { total: "number" } })
    .where("status", "=", "open")
    .filter((order) => order.total > 1)
    .derive({ month: (order) => order.date.slice(0, 7) })
    .aggregate({ orders: "count()", revenue: "sum(total)" }, { by: ["month", "city"] })
    .sortBy({ column: "revenue", descending: true });
  const parts = [];
  await writeTable(monthly, new WritableStream({ write: (part) => void parts.push(part) }), {
    format: "csv",
  });
  return { text: await new Blob(parts).text(), objects: await monthly.collect() };
}

// Code that Playwright calls may use eval until its first wait for a task, so each function starts with one.
const PROGRAM = `
  import { readTable, writeTable } from "./index.ts";
  const offer = (name, run) => {
    globalThis[name] = (...args) => new Promise((resolve) => setTimeout(resolve)).then(() => run(...args));
  };
  offer("evaluate", (code) => new Function(code)());
  offer("report", (csv) => (${report})({ readTable, writeTable }, csv));
  offer("convert", async (content, ...formats) => {
    let file = new Blob([Array.isArray(content) ? Uint8Array.from(content) : content]);
    for (const format of formats) {
      const parts = [];
      await writeTable(readTable(file), new WritableStream({ write: (part) => void parts.push(part) }), { format });
      file = new Blob(parts);
    }
    return file.text();
  });`;

/** The files that a script was bundled from, and those that each of them was built from. */
function sourcesOf(script) {
  const namesIn = (text) => Array.from(text.matchAll(/^\/\/ (\S+\.m?[jt]s)$/gm), ([, name]) => name);
  return namesIn(script).flatMap((name) => [
    name,
    ...(existsSync(name) ? namesIn(readFileSync(name, "utf8")) : []),
  ]);
}

/** A page that may not use eval. Its scripts come from memory, and `loaded` gathers the sources of those it asks for. */
async function openPage() {
  const source = join(import.meta.dirname, "../src");
  const { outputFiles } = await build({
    stdin: { contents: PROGRAM, resolveDir: source },
    tsconfigRaw: { compilerOptions: { useDefineForClassFields: false } },
    plugins: [
      {
        name: "web-platform",
        setup: ({ onResolve }) =>
          onResolve({ filter: /^#platform$/ }, ({ importer }) =>
            importer.startsWith(source) ? { path: join(source, "platform/web.ts") } : undefined,
          ),
      },
    ],
    ...{ bundle: true, splitting: true, format: "esm", outdir: "out", write: false, logLevel: "error" },
  });
  const browser = await chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  const loaded = [];
  await page.route("**/*", (route) => {
    const script = outputFiles.find(({ path }) => basename(path) === basename(route.request().url()));
    if (script) {
      loaded.push(...sourcesOf(script.text));
      return route.fulfill({ contentType: "text/javascript", body: script.text });
    }
    const headers = { "content-security-policy": "script-src 'self' 'wasm-unsafe-eval'" };
    return route.fulfill({
      contentType: "text/html",
      headers,
      body: '<script type="module" src="stdin.js"></script>',
    });
  });
  await page.goto("http://localhost/");
  const call = (name, ...args) => page.evaluate(([name, args]) => globalThis[name](...args), [name, args]);
  return { loaded, call };
}

test.skipIf(!executablePath)("steps give the same result in a page without eval as in Node", async () => {
  const { call } = await openPage();
  await expect(call("evaluate", "return 1")).rejects.toThrow("Content Security Policy");
  const orders = Array.from({ length: 5000 }, (_, n) =>
    [`2031-0${1 + (n % 3)}-15`, ["Zürich", "東京"][n % 2], n % 5 ? "open" : "paid", n / 4].join(),
  );
  const csv = ["date,city,status,total", ...orders].join("\n");
  const inNode = await report(api, csv);
  expect(inNode.objects).toHaveLength(6);
  expect(await call("report", csv)).toEqual(inNode);
});

test.skipIf(!executablePath)(
  "a page loads a format or a compression only when it meets it, and reads what it writes",
  async () => {
    const { loaded, call } = await openPage();
    const optional = () =>
      loaded.filter((name) =>
        /hyparquet|saxen|fflate|zstd|formats\/\w+\/|compression\/(zip|xxh64)/.test(name),
      );
    expect(await call("convert", "a\n1\n", "json")).toBe('{"a":"1"}\n');
    expect(loaded).toContain("src/compression/compressions.ts");
    expect(optional()).toEqual([]);

    // A zstd frame of 4 bytes, with one block that is stored as it is.
    const zstd = [0x28, 0xb5, 0x2f, 0xfd, 0x20, 4, 0x21, 0, 0, ...Buffer.from("a\n1\n")];
    for (const packed of [[...(await zipOf({ "a.csv": "a\n1\n" }))], zstd])
      expect(await call("convert", packed, "json")).toBe('{"a":"1"}\n');
    const csv = `n,zip\n${"1.5,00501\n".repeat(70_000)}2,é\n`;
    const markdown = await call("convert", csv, "parquet", "xlsx", "markdown");
    expect(markdown === `| n | zip |\n| --- | --- |\n${"| 1.5 | 00501 |\n".repeat(70_000)}| 2 | é |\n`).toBe(
      true,
    );
    expect(optional().join()).toMatch(/compression\/zip.*zstd.*hyparquet.*saxen/);
  },
);
