import { resolve } from "node:path";

/** The test set-up of a package: its own code from source, the other packages as built. */
export function tests(overrides = {}) {
  return {
    resolve: { alias: { "#platform": resolve("src/platform/node.ts") } },
    test: {
      include: ["test/**/*.test.ts"],
      testTimeout: 60_000,
      execArgv: ["--expose-gc"],
      // Built packages resolve their own `#platform`, so the alias must not reach them.
      server: { deps: { external: [/\/dist\//] } },
      ...overrides,
    },
  };
}
