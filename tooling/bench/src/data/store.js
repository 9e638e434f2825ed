import { execFile } from "node:child_process";
import { createHash } from "node:crypto";
import { createReadStream, existsSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { usualShapes, worstShapes } from "./shapes.js";

const maker = fileURLToPath(new URL("make.js", import.meta.url));

/** Inputs and expected outputs in `folder`, each made at its first use and kept for later runs. */
export function openStore(folder, onMake = () => {}) {
  const making = new Map();

  async function entry(path, recipe) {
    if (existsSync(path)) return path;
    // By recipe and not by path, as one recipe makes all the shapes of a list.
    const key = JSON.stringify(recipe);
    if (!making.has(key)) {
      onMake(basename(path));
      making.set(key, promisify(execFile)(process.execPath, [maker, JSON.stringify({ path, ...recipe })]));
    }
    await making.get(key);
    return path;
  }

  function derived(source, recipe) {
    const { edit, format, copies, digest } = recipe;
    const name = [basename(source, ".csv"), edit, copies && `x${copies}`, format ?? "csv", digest && "sha1"];
    return entry(join(folder, name.filter(Boolean).join(".")), { source, ...recipe });
  }

  return {
    /** The path of a generated CSV file. */
    async csv(shape, megabytes) {
      const shapes = usualShapes.includes(shape) ? usualShapes : worstShapes;
      return entry(join(folder, `${megabytes}mb-${shape}.csv`), { shapes, megabytes });
    },
    /** The path of a CSV file's rows in another `format`, or of several `copies` of it end to end. */
    file: derived,
    /** The digest that `file` would have. */
    digest: async (source, recipe) =>
      readFileSync(await derived(source, { ...recipe, digest: true }), "utf8"),
  };
}

/** The digest of a file, to compare with the store's. */
export async function digestOf(path) {
  const hash = createHash("sha1");
  for await (const chunk of createReadStream(path)) hash.update(chunk);
  return hash.digest("hex");
}
