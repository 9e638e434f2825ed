// Makes one entry of the store. It is a process of its own, as a large harness is slow to start children.
import { appendFileSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { digestOfChunks } from "./digest.js";
import type { Order } from "./recipe.js";
import { reference } from "./reference.js";
import { writeShapes } from "./shapes.js";

const order: Order = JSON.parse(process.argv[2] as string);
const { path } = order;
// An entry gets its name only when it is whole, so that an interrupted run leaves nothing half made in use.
const draft = (name: string) => `${name}.${process.pid}.part`;
mkdirSync(dirname(path), { recursive: true });

if ("shapes" in order) {
  const pathOf = (shape: string) => join(dirname(path), `${order.megabytes}mb-${shape}.csv`);
  writeShapes(order.shapes, order.megabytes, (shape) => draft(pathOf(shape)));
  for (const shape of order.shapes) renameSync(draft(pathOf(shape)), pathOf(shape));
} else {
  const chunks = reference(readFileSync(order.source, "utf8"), order);
  if (order.digest !== undefined) writeFileSync(draft(path), await digestOfChunks(chunks, order.digest));
  else for (const chunk of chunks) appendFileSync(draft(path), chunk);
  renameSync(draft(path), path);
}
