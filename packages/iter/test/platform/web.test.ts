import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { runInNewContext } from "node:vm";
import { expect, test } from "vitest";

const { build } = createRequire(createRequire(import.meta.url).resolve("tsup"))("esbuild");

// Cloudflare Workers with an older compatibility date have no MessageChannel.
test.each(["with", "without"])(
  "a bundle for browsers runs on web globals alone, %s MessageChannel",
  async (channel) => {
    const contents = `import { gunzip, gzip, range, read, sleep } from "@procflow/iter";
    export * from "@procflow/iter/operators";
    globalThis.result = Promise.all([
      range({ to: 5000 }).concurrentMap(String).transform(gzip).transform(gunzip).lines.last,
      range({ to: Infinity }).takeUntil(sleep(30)).last.then(() => "stopped"),
      read("file").first.catch((error) => error.message),
    ]);`;
    const resolveDir = fileURLToPath(new URL("../..", import.meta.url));
    const { outputFiles } = await build({
      stdin: { contents, resolveDir },
      bundle: true,
      tsconfigRaw: {},
      write: false,
    });
    expect(outputFiles[0].text).not.toContain("node:");
    const names =
      "performance MessageChannel TextEncoder TextDecoder CompressionStream DecompressionStream DOMException AbortController URL setTimeout clearTimeout";
    const page = Object.fromEntries(names.split(" ").map((name) => [name, globalThis[name]]));
    if (channel === "without") delete page.MessageChannel;
    runInNewContext(outputFiles[0].text, page);
    expect(await page.result).toEqual([
      "4999",
      "stopped",
      expect.stringContaining("not available in a browser"),
    ]);
  },
);
