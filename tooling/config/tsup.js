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
