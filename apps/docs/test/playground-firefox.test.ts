// Playwright drives only its own build of Firefox. Puppeteer drives the stock one, over WebDriver BiDi.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { launch } from "puppeteer-core";
import { expect, onTestFinished, test } from "vitest";
import { firefoxPath, serveSite } from "./browser.js";

const PATIENCE = { timeout: 60_000 };

test.skipIf(!firefoxPath)("the playground converts a file in Firefox", { timeout: 180_000 }, async () => {
  const scratch = mkdtempSync(join(tmpdir(), "procflow-firefox-"));
  onTestFinished(() => rmSync(scratch, { recursive: true }));
  const site = await serveSite();
  onTestFinished(site.close);
  const browser = await launch({
    browser: "firefox",
    executablePath: firefoxPath,
    extraPrefsFirefox: { "browser.download.folderList": 2, "browser.download.dir": scratch },
    ...PATIENCE,
  });
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  await page.setViewport({ width: 1280, height: 1000 });
  await page.goto(`${site.origin}/playground.html`, PATIENCE);

  const shows = (text) =>
    expect.poll(() => page.$eval(".playground", ({ textContent }) => textContent), PATIENCE).toMatch(text);
  const click = (label) => page.click(`::-p-xpath(//button[starts-with(., '${label}')])`);
  async function pick(name) {
    await (await page.waitForSelector("input[type=file]")).uploadFile(join(scratch, name));
    await shows(new RegExp(`${name} .*Read 2 rows`, "s"));
  }
  async function download(format, name, whole) {
    await page.select("#write-format", format);
    await click("Download");
    await expect.poll(() => readFileSync(join(scratch, name), "latin1"), PATIENCE).toMatch(whole);
  }

  writeFileSync(join(scratch, "bank.csv"), "Text;Betrag\nMiete;-1.814,74\nLohn;2.500,00\n");
  await pick("bank.csv");
  await click("Set decimal");
  await shows(/Read 2 rows.*-1814\.74/s);
  await download("xlsx", "bank.xlsx", /^PK.*PK.{20}$/s);
  await pick("bank.xlsx");
  await download("parquet", "bank.parquet", /^PAR1.*PAR1$/s);
  await pick("bank.parquet");
  await download("json", "bank.jsonl", '{"Text":"Miete","Betrag":-1814.74}\n{"Text":"Lohn","Betrag":2500}\n');

  writeFileSync(join(scratch, "bank.parquet"), "PAR1 of another size");
  await click("Download");
  await shows(/Pick it again/);
});
