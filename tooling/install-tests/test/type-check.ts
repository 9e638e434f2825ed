import { ROOT } from "@procflow/scripts/workspace";
import { fs, path } from "zx";

/** What a strict tsc says about one file of a project. */
export async function typeErrors({ folder, shell }, file, moduleResolution, overrides = {}) {
  const compilerOptions = {
    strict: true,
    exactOptionalPropertyTypes: true,
    verbatimModuleSyntax: true,
    skipLibCheck: true,
    skipDefaultLibCheck: true,
    noEmit: true,
    target: "es2022",
    module: moduleResolution === "bundler" ? "esnext" : moduleResolution,
    moduleResolution,
    typeRoots: [path.join(ROOT, "node_modules/@types")],
    types: ["node"],
    ...overrides,
  };
  await fs.writeJson(path.join(folder, "tsconfig.json"), { compilerOptions, files: [file] });
  const { ok, stdall } = await shell`${path.join(ROOT, "node_modules/.bin/tsc")}`.nothrow();
  return ok ? "" : `tsc failed: ${stdall}`;
}
