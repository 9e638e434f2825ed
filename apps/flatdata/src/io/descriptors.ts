import { closeSync, constants, fstatSync, openSync, statSync } from "node:fs";
import { UsageError } from "../report/errors.js";

export const STDIN = 0;
export const STDOUT = 1;
export const STDERR = 2;

export async function isTerminal(fd: number): Promise<boolean> {
  // Loading node:tty takes milliseconds, which most runs can save.
  const stats = fstatSync(fd);
  if (stats.isFile() || stats.isFIFO() || stats.isSocket()) return false;
  if (stats.rdev !== 0 && stats.rdev === statSync("/dev/null", { throwIfNoEntry: false })?.rdev) return false;
  return (await import("node:tty")).isatty(fd);
}

/** Whether a name such as /dev/tty or /dev/stdout stands for a terminal. */
export async function leadsToTerminal(path: string): Promise<boolean> {
  let descriptor: number | undefined;
  try {
    if (!statSync(path, { throwIfNoEntry: false })?.isCharacterDevice()) return false;
    const standard = ["/dev/stdin", "/dev/stdout", "/dev/stderr"].indexOf(path);
    if (standard >= 0) return await isTerminal(standard);
    descriptor = openSync(path, constants.O_WRONLY | constants.O_NOCTTY | constants.O_NONBLOCK);
    return await isTerminal(descriptor);
  } catch {
    // Opening it as the output fails in the same way, and reports why.
    return false;
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** With `>> input` the run would read its own output until the disk is full. */
export function refuseRedirectToInput(input: string | undefined): void {
  const exact = { bigint: true } as const;
  const written = fstatSync(STDOUT, exact);
  const read = input === undefined ? fstatSync(STDIN, exact) : statSync(input, exact);
  if (written.isFile() && written.ino !== 0n && written.ino === read.ino && written.dev === read.dev) {
    throw new UsageError("The output is redirected to the input file. To rewrite a file, name it with -o.");
  }
}
