import fs from "node:fs";
import { whileAppending } from "./appending.js";
import { type FileName, resolveName } from "./descriptor.js";
import { DirectOutput, type Output } from "./direct-output.js";
import { followLinks, isDescriptorPath, ownDescriptor } from "./links.js";
import { replaceFile } from "./replace.js";

export interface OutputOptions {
  /** Adds to the end of the file. */
  append?: boolean;
  /** Works on a temporary file that takes the file's place on `commit`. The default, unless appending. */
  atomic?: boolean;
}

/**
 * Opens a path or takes a descriptor (1 is stdout). A regular file is replaced only on `commit`, keeping its
 * mode and following symlinks; anything else is written directly. Errors are the system's, with the path.
 */
export function openOutput(file: FileName, { append = false, atomic = !append }: OutputOptions = {}): Output {
  const name = resolveName(file);
  if (typeof name === "number") return new DirectOutput(name, name);
  const stats = fs.statSync(name, { throwIfNoEntry: false });
  if (stats?.isFIFO()) return new DirectOutput(name);
  // On Windows no path leads to a descriptor, and those of devices cannot be followed.
  const path = stats && process.platform !== "win32" ? followLinks(name) : name;
  const descriptor = ownDescriptor(path);
  if (descriptor !== undefined) return new DirectOutput(descriptor, descriptor);
  if (atomic && !isDescriptorPath(path) && (stats ? stats.isFile() : !/[\\/]$/.test(name)))
    return replaceFile(name, stats, append);
  const fd = fs.openSync(name, append ? "a" : "w");
  const output = new DirectOutput(name, fd);
  return append ? whileAppending(fs.fstatSync(fd), output) : output;
}
