import { ROOT } from "@procflow/scripts/workspace";
import { fs, path } from "zx";

/** What a strict tsc says about one file of a project and the declarations that it imports. */
export async function typeErrors({ folder, shell }, file, moduleResolution) {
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
  };
  await fs.writeJson(path.join(folder, "tsconfig.json"), { compilerOptions, files: [file] });
  const { ok, stdall } = await shell`${path.join(ROOT, "node_modules/.bin/tsc")}`.nothrow();
  return ok ? "" : `tsc failed: ${stdall}`;
}
