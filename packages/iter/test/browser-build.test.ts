import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { runInNewContext } from "node:vm";
import { expect, test } from "vitest";

const { build } = createRequire(createRequire(import.meta.url).resolve("tsup"))("esbuild");

test("a bundle for browsers has no Node import, and runs on web globals alone", async () => {
  const contents = `import { gunzip, gzip, range, read } from "@procflow/iter";
    export * from "@procflow/iter/operators";
    globalThis.result = Promise.all([
      range({ to: 5000 }).concurrentMap(String).transform(gzip).transform(gunzip).lines.last,
      read("file").first.catch((error) => error.message),
    ]);`;
  const resolveDir = fileURLToPath(new URL("..", import.meta.url));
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
  runInNewContext(outputFiles[0].text, page);
  expect(await page.result).toEqual(["4999", expect.stringContaining("not available in a browser")]);
});
