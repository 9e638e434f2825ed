import { once } from "node:events";
import { existsSync } from "node:fs";
import { createServer } from "node:http";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";
import sirv from "sirv";

export const executablePath =
  process.env.CHROMIUM_PATH || onPath("chromium", "chromium-browser", "google-chrome");
export const firefoxPath = onPath("firefox-esr");

/** Serves the built site on loopback, and starts Chromium for it. */
export async function openSite() {
  const browser = await chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
  const { origin, close } = await serveSite();
  return {
    browser,
    origin,
    async close() {
      await browser.close();
      close();
    },
  };
}

/** Serves the built site on loopback. */
export async function serveSite() {
  const server = createServer(sirv(join(import.meta.dirname, "../dist"))).listen(0, "127.0.0.1");
  await once(server, "listening");
  return { origin: `http://127.0.0.1:${server.address().port}`, close: () => void server.close() };
}

function onPath(...names) {
  return names
    .flatMap((name) => (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, name)))
    .find((path) => existsSync(path));
}
