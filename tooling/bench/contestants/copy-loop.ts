// The least that a Node program can do with a file: copy it to stdout through one buffer.
import { openSync, readSync, writeSync } from "node:fs";

const file = openSync(process.argv[2] as string, "r");
const buffer = Buffer.allocUnsafe(64 * 1024);
for (let size = readSync(file, buffer); size > 0; size = readSync(file, buffer)) {
  for (let done = 0; done < size; ) done += writeSync(1, buffer, done, size - done);
}
