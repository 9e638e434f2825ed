import { existsSync } from "node:fs";
import { basename, delimiter, join } from "node:path";
import { build } from "esbuild";
import { chromium } from "playwright-core";
import { expect, onTestFinished, test } from "vitest";

const executablePath =
  process.env.CHROMIUM_PATH ||
  ["chromium", "chromium-browser", "google-chrome"]
    .flatMap((name) => (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, name)))
    .find((path) => existsSync(path));

const PROGRAM = `
  import { readTable, writeTable } from "./index.ts";
  globalThis.convert = async (csv, ...formats) => {
    let file = new Blob([csv]);
    for (const format of formats) {
      const parts = [];
      await writeTable(readTable(file), new WritableStream({ write: (part) => void parts.push(part.slice()) }), { format });
      file = new Blob(parts);
    }
    return file.text();
  };`;

/** A page that may not use eval. Its scripts come from memory, and `loaded` gathers the sources of those it asks for. */
async function openPage() {
  const source = join(import.meta.dirname, "../../src");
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
      loaded.push(...(script.text.match(/^\/\/ \S+\.[jt]s$/gm) ?? []));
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
  return { loaded, convert: (...args) => page.evaluate((given) => globalThis.convert(...given), args) };
}

test.skipIf(!executablePath)(
  "a page loads a format only when it meets it, and reads what it writes",
  async () => {
    const { loaded, convert } = await openPage();
    const csv = `n,zip\n${"1.5,00501\n".repeat(70_000)}2,é\n`;
    const ofFormats = () => loaded.filter((name) => /hyparquet|saxen|formats\/\w+\//.test(name));
    expect(await convert("a\n1\n", "json")).toBe('{"a":"1"}\n');
    expect(loaded.length).toBeGreaterThan(0);
    expect(ofFormats()).toEqual([]);

    const markdown = await convert(csv, "parquet", "xlsx", "markdown");
    expect(markdown === `| n | zip |\n| --- | --- |\n${"| 1.5 | 00501 |\n".repeat(70_000)}| 2 | é |\n`).toBe(
      true,
    );
    expect(ofFormats().join()).toMatch(/hyparquet.*saxen/);
  },
);
