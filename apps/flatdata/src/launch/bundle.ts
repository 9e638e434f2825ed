import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Script } from "node:vm";

export function readProgram(folder: string): Buffer {
  return readFileSync(join(folder, "main.js"));
}

/** Compiles the program of `folder`. `run` starts it on `process.argv`. */
export function compileBundle(folder: string, program: Buffer, cachedData?: Buffer) {
  // The name stays in the bytecode, so it must not be a path of the machine that built it.
  const filename = "flatdata/dist/main.js";
  const script = new Script(program.toString(), { filename, cachedData });
  // A script has no `import()` of its own.
  const importModule = (specifier: string) => import(specifier);
  return { script, run: (load: NodeJS.Require) => script.runInThisContext()(load, folder, importModule) };
}
