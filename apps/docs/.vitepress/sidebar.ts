import { readdirSync, readFileSync } from "node:fs";
import type { DefaultTheme } from "vitepress";

const root = new URL("../", import.meta.url);

const groups: Record<string, string[]> = {
  Start: ["index", "install", "recipes", "playground", "migrating"],
  Tables: ["tables", "steps", "writing", "types", "flatdata"],
  Formats: ["sniffing", "json", "parquet-xlsx", "formats", "transforms", "csv-wasm"],
  Scripts: ["process", "recipes-scripts", "process-details"],
  Streams: ["iter", "writable", "recipes-streams"],
  Project: ["benchmarks", "contributing"],
};

/** Every page under its own title. One that no group names comes last, so that none is out of reach. */
export function sidebar(): DefaultTheme.SidebarItem[] {
  const pages = pagesIn("");
  const grouped = Object.values(groups).flat();
  const sections = {
    ...groups,
    More: pages.filter((page) => !grouped.includes(page)),
  };
  const manual = Object.entries(sections)
    .map(([text, names]) => ({ text, items: names.filter((name) => pages.includes(name)).map(toItem) }))
    .filter(({ items }) => items.length > 0);
  const modules = pagesIn("api/").filter((page) => page !== "api/index");
  return [...manual, { text: "API reference", link: "/api/", items: modules.map(toItem) }];
}

function pagesIn(folder: string): string[] {
  return readdirSync(new URL(folder, root))
    .filter((name) => name.endsWith(".md"))
    .map((name) => folder + name.slice(0, -".md".length))
    .sort();
}

function toItem(page: string): DefaultTheme.SidebarItem {
  const title = /^# (.+)/m.exec(readFileSync(new URL(`${page}.md`, root), "utf8"))?.[1] ?? page;
  return { text: title.replace(/[`\\]|: .*/g, ""), link: page === "index" ? "/" : `/${page}` };
}
