import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Script } from "node:vm";

/** Compiles the program in `folder`. `run` starts it on `process.argv`. */
export function compileBundle(folder: string, cachedData?: Buffer) {
  // The name stays in the bytecode, so it must not be a path of the machine that built it.
  const filename = "flatdata/dist/main.js";
  const script = new Script(readFileSync(join(folder, "main.js"), "utf8"), { filename, cachedData });
  // A script has no `import()` of its own.
  const importModule = (specifier: string) => import(specifier);
  return { script, run: (load: NodeJS.Require) => script.runInThisContext()(load, folder, importModule) };
}
