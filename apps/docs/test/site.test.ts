import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";

const dist = join(import.meta.dirname, "../dist");
const files = readdirSync(dist, { recursive: true }).map((name) => `/${name.replaceAll("\\", "/")}`);
const pages = new Map(
  files
    .filter((name) => name.endsWith(".html"))
    .map((name) => [name, readFileSync(join(dist, name), "utf8")]),
);

// The build refuses a link to a missing page, but checks neither headings nor the theme's own links.
test("every link leads to a page of the site, and to a heading on it", () => {
  const dead = [];
  for (const [page, html] of pages) {
    for (const [, href] of html.matchAll(/<a [^>]*href="(?![a-z]+:)([^"]*)"/g)) {
      const { pathname, hash } = new URL(href, `file://${page}`);
      const target = pathname.replace(/\/$/, "/index.html");
      const id = decodeURIComponent(hash.slice(1));
      const isFound = id ? pages.get(target)?.includes(` id="${id}"`) : files.includes(target);
      if (!isFound) dead.push(`${page}: ${href}`);
    }
  }
  expect(dead).toEqual([]);
});

test("the sidebar leads to every page", () => {
  const others = [...pages.keys()].filter((page) => !/\/(index|404)\.html$/.test(page));
  const sidebar = /<aside class="VPSidebar.*?<\/aside>/s.exec(pages.get("/index.html"))[0];
  expect(others.filter((page) => !sidebar.includes(`href="${page}"`))).toEqual([]);
});

test.for(["iter", "iter/operators", "writable", "process", "table", "csv-wasm", "transforms"])(
  "the API reference has every export of @procflow/%s",
  async (entry) => {
    const markdown = readFileSync(join(dist, `../api/@procflow.${entry.replace("/", ".")}.md`), "utf8");
    const headings = [...markdown.matchAll(/^### ([\w$\\]+)/gm)].map(([, name]) => name.replaceAll("\\", ""));
    expect(headings).toEqual(expect.arrayContaining(Object.keys(await import(`@procflow/${entry}`))));
  },
);
