import { lstatSync, mkdirSync, unlinkSync } from "node:fs";
import { join } from "node:path";
import { KeyCounter, Reshaper, Sorter, toStrings } from "@procflow/csv-wasm/cells";
import { openOutput as openFile } from "@procflow/iter/files";
import { UsageError } from "../report/errors.js";
import { outputFormat } from "../write.js";
import { findColumns } from "./columns.js";
import { FileNames } from "./file-names.js";
import type { VerbJob } from "./flags.js";
import type { Input } from "./input.js";
import { Output } from "./output.js";
import { DEFAULT_MEMORY } from "./sort.js";
import { SpillFile } from "./spill-file.js";
import { systemReason } from "./system-reason.js";

interface Part {
  value: string;
  count: number;
  path: string;
}

/** `partition`. It sorts the rows first, so one file is open at a time, and none is touched if the input has a fault. */
export async function partition(job: VerbJob, input: Input, list: string): Promise<void> {
  const { outDir = ".", force = false, memory = DEFAULT_MEMORY } = job.flags;
  const columns = findColumns(list, input);
  if (columns.length > 1) throw new UsageError("Name one column to partition by.");
  onFile(outDir, () => mkdirSync(outDir, { recursive: true }));
  const spill = new SpillFile();
  const sorter = new Sorter({ columns, memory }, spill);
  const [reshaper, counter] = [new Reshaper(columns), new KeyCounter()];
  try {
    for await (const part of input.parts()) {
      for (const rows of part) {
        sorter.push(rows);
        for (const values of reshaper.push(rows)) counter.push(values);
      }
    }
    const format = outputFormat(job, input.format);
    const names = new FileNames(format === "json" && !isArrayOutput(job, input) ? "jsonl" : format);
    const { keys, counts } = counter.take();
    const parts = toStrings(keys).map(([value = ""], id) => ({
      value,
      count: counts[id] as number,
      path: join(outDir, names.add(value)),
    }));
    const links = parts.filter(({ path }) => checkPlace(path, force));
    // What a link leads to may lie outside the folder.
    for (const { path } of links) onFile(path, () => unlinkSync(path));
    for (const part of inSortedOrder(parts)) await writePart(part, sorter, new Output(job, input));
  } finally {
    spill.close();
  }
}

/** --array is the input's if that is JSON. */
function isArrayOutput({ flags }: VerbJob, input: Input): boolean {
  return flags.array === true && input.format !== "json";
}

/** Throws if the path may not be written. Returns whether it is a link. */
function checkPlace(path: string, force: boolean): boolean {
  const found = onFile(path, () => lstatSync(path, { throwIfNoEntry: false }));
  if (!found) return false;
  if (!found.isFile() && !found.isSymbolicLink())
    throw new Error(
      `${path} is in the way, and is not a file. Nothing was written. Choose another --out-dir.`,
    );
  if (!force)
    throw new Error(
      `${path} exists already. Nothing was written. Pass --force to replace files, or choose another --out-dir.`,
    );
  return found.isSymbolicLink();
}

/** As the sorter has them: by code point, and the empty value last. */
function inSortedOrder(parts: Part[]): Part[] {
  const keyed = parts.map((part) => ({
    part,
    key: part.value === "" ? Buffer.of(0xff) : Buffer.from(part.value),
  }));
  return keyed.sort((a, b) => a.key.compare(b.key)).map(({ part }) => part);
}

async function writePart({ path, count }: Part, sorter: Sorter, output: Output): Promise<void> {
  const file = onFile(path, () => openFile(path));
  try {
    for (const bytes of output.encode(sorter.next(count))) await file.write(bytes);
    for (const bytes of output.writer.end()) await file.write(bytes);
    await file.commit();
  } catch (error) {
    await file.discard();
    throw cannotWrite(path, error);
  }
}

function onFile<T>(path: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw cannotWrite(path, error);
  }
}

function cannotWrite(path: string, error: unknown): unknown {
  const reason = systemReason(error);
  return reason === undefined ? error : new Error(`Cannot write ${path}: ${reason}.`);
}
