import { ROOT } from "@procflow/scripts/workspace";
import { fs, path } from "zx";

const OUR_TSC = path.join(ROOT, "node_modules/.bin/tsc");

/**
 * What a strict tsc says about one file of a project and the declarations that it imports. `tsc` is the path of
 * another compiler than ours, and `overrides` are compiler options.
 */
export async function typeErrors(
  { folder, shell },
  file,
  moduleResolution,
  { tsc = OUR_TSC, ...overrides } = {},
) {
  const compilerOptions = {
    strict: true,
    exactOptionalPropertyTypes: true,
    verbatimModuleSyntax: true,
    skipDefaultLibCheck: true,
    noEmit: true,
    target: "es2022",
    module: moduleResolution === "bundler" ? "esnext" : moduleResolution,
    moduleResolution,
    types: [],
    ...overrides,
  };
  await fs.writeJson(path.join(folder, "tsconfig.json"), { compilerOptions, files: [file] });
  const { ok, stdall } = await shell`${tsc}`.nothrow();
  return ok ? "" : `tsc failed: ${stdall}`;
}
