import { expect, onTestFinished, test } from "vitest";
import { executablePath, openSite } from "./browser.js";

test.runIf(executablePath)("at 1280 px, no code on the first page is cut off", async () => {
  const { browser, origin, close } = await openSite();
  onTestFinished(close);
  const page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
  await page.goto(origin);
  const blocks = await page.$$eval("main pre", (all) =>
    all.map((pre) => ({ code: pre.textContent, isCut: pre.scrollWidth > pre.clientWidth })),
  );
  expect(blocks.length).toBeGreaterThan(0);
  expect(blocks.filter(({ isCut }) => isCut)).toEqual([]);
});
