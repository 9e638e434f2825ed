// Makes one entry of the store. It is a process of its own, as a large harness is slow to start children.
import { createHash } from "node:crypto";
import { appendFileSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { reference } from "./reference.js";
import { writeShapes } from "./shapes.js";

const { path, shapes, megabytes, source, format, edit, copies = 1, digest } = JSON.parse(process.argv[2]);
// An entry gets its name only when it is whole, so that an interrupted run leaves nothing half made in use.
const draft = (name) => `${name}.${process.pid}.part`;
mkdirSync(dirname(path), { recursive: true });

if (shapes) {
  const pathOf = (shape) => join(dirname(path), `${megabytes}mb-${shape}.csv`);
  writeShapes(shapes, megabytes, (shape) => draft(pathOf(shape)));
  for (const shape of shapes) renameSync(draft(pathOf(shape)), pathOf(shape));
} else {
  const once = format ? reference(readFileSync(source, "utf8"), format, edit) : [readFileSync(source)];
  const chunks = Array(copies).fill(once).flat();
  if (digest) {
    const hash = createHash("sha1");
    for (const chunk of chunks) hash.update(chunk);
    writeFileSync(draft(path), hash.digest("hex"));
  } else {
    for (const chunk of chunks) appendFileSync(draft(path), chunk);
  }
  renameSync(draft(path), path);
}
