import { existsSync } from "node:fs";
import { dirname, relative, resolve, sep } from "node:path";
import { fileURLToPath } from "node:url";
import type { MarkdownEnv, MarkdownRenderer } from "vitepress";

const site = fileURLToPath(new URL("../", import.meta.url));

/**
 * Pages are also read in the repository, where they can link to files that the site does not hold.
 * Such a link becomes plain text here. If the file is missing, the build fails as for any dead link.
 */
export function repositoryLinks(md: MarkdownRenderer): void {
  md.core.ruler.push("repository-links", ({ tokens, env }) => {
    const { path } = env as Partial<MarkdownEnv>;
    if (!path) return;
    for (const inline of tokens.map((token) => token.children ?? [])) {
      for (const [index, token] of inline.entries()) {
        if (token.type !== "link_open" || !leavesSite(path, token.attrGet("href") ?? "")) continue;
        const close = inline.slice(index).find(({ type }) => type === "link_close");
        for (const end of [token, close]) Object.assign(end ?? {}, { type: "text", content: "" });
      }
    }
  });
}

function leavesSite(page: string, href: string): boolean {
  if (/^([a-z]+:|[/#])/i.test(href)) return false;
  const target = resolve(dirname(page), decodeURI(href.replace(/#.*/, "")));
  const [folder] = relative(site, target).split(sep);
  if (folder !== ".." && folder !== "samples") return false;
  if (!existsSync(target)) throw new Error(`Dead link in ${page}: ${href}`);
  return true;
}
