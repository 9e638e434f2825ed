import { execFile } from "node:child_process";
import { randomUUID } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { mkdir, rename, writeFile } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import type { Order, Recipe, View } from "./recipe.js";
import { type Shape, usualShapes, worstShapes } from "./shapes.js";

const maker = fileURLToPath(new URL("make-entry.ts", import.meta.url));
const makerFlags = ["--import=tsx", "--max-old-space-size=6000"];

/** Inputs and expected outputs, each made at its first use and kept for later runs. */
export interface Store {
  /** The path of a generated CSV file. */
  csv(shape: Shape, megabytes: number): Promise<string>;
  /** The path of what a recipe makes of a CSV file. */
  file(source: string, recipe: Recipe): Promise<string>;
  /** The path of a file with this text. */
  text(name: string, pieces: () => Iterable<string>): Promise<string>;
  /** The path of a file that `make` writes, such as a peer's Parquet. It gets a path of its own to write to. */
  made(name: string, make: (path: string) => Promise<unknown>): Promise<string>;
  /** The digest that `file` would have. */
  digest(source: string, recipe: Recipe, view?: View): Promise<string>;
}

export function openStore(folder: string, onMake: (name: string) => void = () => {}): Store {
  const making = new Map<string, Promise<unknown>>();

  /** `key` is not always the path, as one order makes all the shapes of a list. */
  async function entry(order: Order, key = order.path): Promise<string> {
    if (existsSync(order.path)) return order.path;
    if (!making.has(key)) {
      onMake(basename(order.path));
      const args = [...makerFlags, maker, JSON.stringify(order)];
      making.set(key, promisify(execFile)(process.execPath, args, { cwd: new URL(".", import.meta.url) }));
    }
    await making.get(key);
    return order.path;
  }

  async function made(name: string, make: (path: string) => Promise<unknown>): Promise<string> {
    const path = join(folder, name);
    if (existsSync(path)) return path;
    // It gets its name only when it is whole, so an interrupted run leaves no short file under that name.
    const draft = join(folder, `${randomUUID()}.tmp`);
    if (!making.has(path)) {
      const written = mkdir(dirname(path), { recursive: true }).then(() => make(draft));
      making.set(
        path,
        written.then(() => rename(draft, path)),
      );
    }
    await making.get(path);
    return path;
  }

  function derived(source: string, recipe: Recipe, digest?: View): Promise<string> {
    const { edit, key, value, number, copies, format = "csv" } = recipe;
    const parts = [edit, key, value, number, copies && `times${copies}`, format, digest];
    const name = [basename(source, ".csv"), ...parts].filter((part) => part !== undefined).join(".");
    return entry({
      path: join(folder, digest === undefined ? name : `${name}.sha1`),
      source,
      ...recipe,
      digest,
    });
  }

  return {
    csv(shape, megabytes) {
      const shapes = usualShapes.some((usual) => usual === shape) ? usualShapes : worstShapes;
      return entry(
        { path: join(folder, `${megabytes}mb-${shape}.csv`), shapes, megabytes },
        `${shapes} ${megabytes}`,
      );
    },
    text: (name, pieces) => made(name, (path) => writeFile(path, pieces())),
    made,
    file: derived,
    digest: async (source, recipe, view = "bytes") =>
      readFileSync(await derived(source, recipe, view), "utf8"),
  };
}
