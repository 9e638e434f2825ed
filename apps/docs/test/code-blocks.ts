import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import MarkdownIt from "markdown-it";

export const site = resolve(import.meta.dirname, "..");
const root = resolve(site, "../..");
const list = (folder) => readdirSync(join(root, folder)).map((name) => `${folder}/${name}`);

const pages = [
  "README.md",
  ...[...list("packages"), ...list("apps")].map((folder) => `${folder}/README.md`),
  ...list("apps/docs").filter((name) => name.endsWith(".md")),
].filter((page) => existsSync(join(root, page)));

/** Every fenced block of the manual and the READMEs. `line` is that of the opening fence. */
export const codeBlocks = pages.flatMap((page) =>
  new MarkdownIt({ html: true })
    .parse(readFileSync(join(root, page), "utf8"), {})
    .filter((token) => token.type === "fence")
    .map(({ info, content, map }) => {
      const [language, ...marks] = info.trim().split(/\s+/);
      const line = map[0] + 1;
      return {
        page,
        line,
        name: `${page}:${line}`,
        language,
        code: content,
        runs: !marks.includes("no-run"),
      };
    }),
);
