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
  return {
    script,
    run: (load: NodeJS.Require) => script.runInThisContext()(deferring(load), folder, importModule),
  };
}

/** Most runs need none of these, and loading them all takes a tenth of a short run. */
const SELDOM_USED = /^node:(net|tty|zlib|os|crypto|fs\/promises|worker_threads)$/;

/** As `load`, but a module that is seldom used is loaded when its first member is asked for. */
function deferring(load: NodeJS.Require): (name: string) => unknown {
  return (name) =>
    SELDOM_USED.test(name)
      ? new Proxy({}, { get: (_, member) => (member === "__esModule" ? false : load(name)[member]) })
      : load(name);
}
