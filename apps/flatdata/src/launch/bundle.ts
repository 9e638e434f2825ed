import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Script } from "node:vm";

/** The bytecode that the build left. The engine refuses it if another version made it, and then compiles as usual. */
export const CACHE_FILE = "main.cache";

/** Compiles the program in `folder`. `run` starts it on `process.argv`. */
export function compileBundle(folder: string, cachedData?: Buffer) {
  const filename = join(folder, "main.js");
  const script = new Script(readFileSync(filename, "utf8"), { filename, cachedData });
  // A script has no `import()` of its own.
  const importModule = (specifier: string) => import(specifier);
  return { script, run: (load: NodeJS.Require) => script.runInThisContext()(load, folder, importModule) };
}
