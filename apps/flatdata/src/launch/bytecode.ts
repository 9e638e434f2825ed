// The bytecode that the build leaves beside the program. The engine checks only that its own version made it, and
// that the program has the same length. It runs bytecode from another build of that version wrongly, ignores an edit
// of the program, and crashes on damaged bytecode. So the file holds more than the bytecode:
//
//   a line that names the build of Node │ the program │ the bytecode │ the bytecode again
//
// Comparing copies takes microseconds, where loading a hash function would take milliseconds of every start.
import { readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const FILE = "main.cache";

function thisBuild(): Buffer {
  const { platform, arch, versions, config, execPath } = process;
  return Buffer.from(`${JSON.stringify([platform, arch, versions, config, statSync(execPath).size])}\n`);
}

export function writeBytecode(folder: string, program: Buffer, bytecode: Buffer): void {
  writeFileSync(join(folder, FILE), Buffer.concat([thisBuild(), program, bytecode, bytecode]));
}

/** The bytecode in `folder`, if it is whole, and this very build of Node made it from this very program. */
export function readBytecode(folder: string, program: Buffer): Buffer | undefined {
  try {
    let rest = readFileSync(join(folder, FILE));
    for (const expected of [thisBuild(), program]) {
      if (!expected.equals(rest.subarray(0, expected.length))) return undefined;
      rest = rest.subarray(expected.length);
    }
    const bytecode = rest.subarray(0, rest.length >> 1);
    return bytecode.length > 0 && bytecode.equals(rest.subarray(bytecode.length)) ? bytecode : undefined;
  } catch {
    // It only saves time.
    return undefined;
  }
}
