import { readFileSync } from "node:fs";
import { resolve } from "node:path";

/**
 * The build of a published package: ESM with types, one output for each key of `entry`.
 * `#platform` stays an import, so that the user's runtime or bundler picks the Node or the web file.
 */
export function library(entry, overrides = {}) {
  return {
    entry,
    format: "esm",
    target: "es2022",
    dts: true,
    clean: true,
    external: ["#platform"],
    removeNodeProtocol: false,
    ...overrides,
  };
}

/**
 * Keeps the code behind some entry points in one file. esbuild would otherwise make a file for each set of entry
 * points that share code, and Node takes as long to load one more file as to parse 15 kB.
 */
export function oneSharedChunk(entry) {
  const entries = Object.values(entry).map((path) => resolve(path));
  const imports = entries.map((path) => `import ${JSON.stringify(path)};`).join("\n");
  const loadedLater = new Set();
  return {
    name: "one-shared-chunk",
    setup(build) {
      build.onResolve({ filter: /^\..*\.js$/ }, ({ kind, path, resolveDir }) => {
        if (kind === "dynamic-import") loadedLater.add(resolve(resolveDir, path.replace(/js$/, "ts")));
      });
      // Code that every entry point can reach lands in one chunk. What is loaded later counts as an entry point too.
      build.onLoad({ filter: /\.ts$/ }, ({ path }) => {
        if (!entries.includes(path) && !loadedLater.has(path)) return undefined;
        return { contents: `${readFileSync(path, "utf8")}\n${imports}`, loader: "ts" };
      });
      build.initialOptions.ignoreAnnotations = true;
    },
  };
}
