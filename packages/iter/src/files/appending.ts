import type { Stats } from "node:fs";
import type { Output } from "./direct-output.js";

/** The files that this process is adding to. A pipeline that also reads one would never reach its end. */
const files = new Set<Stats>();

/** Counts `file` as being added to until `output` has ended. */
export function whileAppending(file: Stats, output: Output): Output {
  files.add(file);
  const forget = () => files.delete(file);
  return {
    write: (bytes) => output.write(bytes),
    commit: () => output.commit().finally(forget),
    discard: () => output.discard().finally(forget),
  };
}

/** How many bytes to read of a file that was just opened: no more than it has now, if we are adding to it. */
export function readLimit(file: Stats): number {
  for (const { dev, ino } of files)
    if (file.isFile() && dev === file.dev && ino === file.ino) return file.size;
  return Infinity;
}
