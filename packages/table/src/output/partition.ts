import { lstatSync, mkdirSync, unlinkSync } from "node:fs";
import { join } from "node:path";
import { KeyCounter, Reshaper, Sorter, toStrings } from "@procflow/csv-wasm/cells";
import { openOutput } from "@procflow/iter/files";
import { TableError } from "../errors.js";
import type { FormatOptions, RowWriter, TableFormat } from "../formats/format.js";
import { numbered } from "../plan/rows.js";
import type { Column } from "../plan/shape.js";
import { systemReason } from "../platform/system-reason.js";
import { explained } from "../run/chain.js";
import type { Pass } from "../run/pass.js";
import { DEFAULT_MEMORY } from "../steps/sort.js";
import { FileNames } from "./file-names.js";
import { encode, sendEnd, servicesOf } from "./write-rows.js";

export interface Partitioning {
  column: Column;
  folder: string;
  format: TableFormat;
  options: FormatOptions;
  /** Replaces files that exist. */
  force?: boolean | undefined;
  memory?: number | undefined;
}

interface Part {
  value: string;
  count: number;
  path: string;
}

const ifFull = [
  "There is not enough memory for the rows and their distinct values. Lower ",
  { memory: undefined },
  ", or choose a column with fewer values.",
];

/** Writes a file for each value of a column. It sorts first, so one file is open at a time, and a fault in the input touches none. */
export async function writePartitions(pass: Pass, partitioning: Partitioning): Promise<void> {
  const {
    column,
    folder,
    format,
    options,
    force = false,
    memory = pass.settings.memory ?? DEFAULT_MEMORY,
  } = partitioning;
  const { shape } = pass;
  const columns = [shape.columns.indexOf(column)];
  onFile(folder, () => mkdirSync(folder, { recursive: true }));
  const sorter = new Sorter({ columns, memory }, pass.createSpill());
  const [reshaper, counter] = [new Reshaper(columns), new KeyCounter()];
  try {
    for await (const part of pass.parts()) {
      for (const rows of part) {
        sorter.push(rows);
        for (const values of reshaper.push(rows)) counter.push(values);
      }
    }
    const names = new FileNames(format.extensionFor?.(options) ?? (format.extensions[0] as string));
    const { keys, counts } = counter.take();
    const parts = toStrings(keys).map(([value = ""], id) => ({
      value,
      count: counts[id] as number,
      path: join(folder, names.add(value)),
    }));
    const links = parts.filter(({ path }) => checkPlace(path, force));
    // What a link leads to may lie outside the folder.
    for (const { path } of links) onFile(path, () => unlinkSync(path));
    for (const part of inSortedOrder(parts)) {
      const writer = await format.write(shape, options, servicesOf(pass));
      await writePart(part, sorter, writer).finally(() => writer.close());
    }
  } catch (error) {
    throw explained(error, { ifFull });
  } finally {
    for (const each of [sorter, reshaper, counter]) each.close();
  }
}

/** Throws if the path may not be written. Returns whether it is a link. */
function checkPlace(path: string, force: boolean): boolean {
  const found = onFile(path, () => lstatSync(path, { throwIfNoEntry: false }));
  if (!found) return false;
  if (!found.isFile() && !found.isSymbolicLink())
    throw new TableError(
      "cannot-write",
      `${path} is in the way, and is not a file. Nothing was written. Choose another folder.`,
    );
  if (!force) {
    const advice = [{ force: true }, " to replace files, or choose another folder."];
    throw new TableError("cannot-write", [`${path} exists already. Nothing was written. Pass `, ...advice]);
  }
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

async function writePart({ path, count }: Part, sorter: Sorter, writer: RowWriter): Promise<void> {
  const file = onFile(path, () => openOutput(path));
  const send = async (views: Iterable<Uint8Array>) => {
    for (const bytes of views) await file.write(bytes);
  };
  try {
    await send(encode(writer, numbered(sorter.next(count)), true));
    await sendEnd(writer, send);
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

function cannotWrite(path: string, cause: unknown): unknown {
  const reason = systemReason(cause);
  return reason === undefined
    ? cause
    : new TableError("cannot-write", `Cannot write ${path}: ${reason}.`, { cause });
}
