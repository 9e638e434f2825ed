import { closeSync, openSync, readSync } from "node:fs";

/** The names of a CSV file's columns. No input has a quote in its header. */
export function headerOf(file: string): string[] {
  const start = Buffer.alloc(1024);
  const fd = openSync(file, "r");
  readSync(fd, start);
  closeSync(fd);
  return (start.toString().split(/\r?\n/)[0] as string).split(",");
}
