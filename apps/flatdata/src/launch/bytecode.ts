// The bytecode that the build leaves beside the program. The engine checks only that its own version made it. But
// another build of that version, such as a distribution's, lays out its built-in strings differently, and would take
// the bytecode and run it wrongly. So the file starts with a line that names the build.
import { readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const FILE = "main.cache";

function thisBuild(): string {
  const { platform, arch, versions, config, execPath } = process;
  return `${JSON.stringify([platform, arch, versions, config, statSync(execPath).size])}\n`;
}

export function writeBytecode(folder: string, bytecode: Buffer): void {
  writeFileSync(join(folder, FILE), Buffer.concat([Buffer.from(thisBuild()), bytecode]));
}

/** The bytecode in `folder`, if this very build of Node made it. */
export function readBytecode(folder: string): Buffer | undefined {
  try {
    const file = readFileSync(join(folder, FILE));
    const start = file.indexOf(10) + 1;
    return file.toString("utf8", 0, start) === thisBuild() ? file.subarray(start) : undefined;
  } catch {
    // It only saves time.
    return undefined;
  }
}
