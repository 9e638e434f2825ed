import { aBoolean, checkOptions, oneOf, type Rule, writeRules } from "@procflow/csv-wasm/options";
import { type AnyIterable, type Enumerable, enumerate } from "@procflow/iter";
import { describe } from "@procflow/iter/engine";
import type { Output } from "@procflow/iter/files";
import type { Format, WriteTableOptions as TextOptions } from "@procflow/transforms";
import { chooseOutput, nameOf, writerFor } from "@procflow/transforms/internal";
import { platform } from "#platform";
import type { FormatName, FormatOptions, TableFormat } from "./formats/format.js";
import { FORMATS, formatNamed } from "./formats/list.js";
import { optionsOf, ownRules, WRITE_OPTIONS } from "./options.js";
import { compressed, streamOutput } from "./output/destination.js";
import { Sink } from "./output/sink.js";
import { writeRows } from "./output/write-rows.js";
import { chooseColumns } from "./plan/columns.js";
import { type Plan, withStep } from "./plan/plan.js";
import type { Column } from "./plan/shape.js";
import { Pass, withPass } from "./run/pass.js";
import { planOfFeed, withFixedColumns } from "./sources/objects.js";
import { arrange } from "./steps/arrange.js";
import { planOf, Table } from "./table.js";
import { tableOf } from "./table-of.js";

/** The options of `writeTable`: those of the format's writer, and these. */
export interface WriteTableOptions extends Omit<TextOptions, "format"> {
  /** By default the extension's. */
  format?: FormatName | undefined;
  /** Writes a folder, with a file for each value of this column. The format is by default that of the input, or CSV. */
  partitionBy?: string | undefined;
  /** With `partitionBy`: replaces files that exist. Without it, nothing is written if one does. */
  force?: boolean | undefined;
}

/** Where `writeTable` writes: a path, a `file:` URL or a web stream. */
export type TableDestination = string | URL | WritableStream<Uint8Array>;

const aName: Rule = { expects: "a column name", accepts: (value) => typeof value === "string" };
const someNames: Rule = {
  expects: "an array of one or more strings",
  accepts: (value) => Array.isArray(value) && value.length > 0 && value.every(aName.accepts),
};

/**
 * Writes a table, or any objects or rows, in the format of the file's extension. A file changes only on success, so
 * it may be the one that is being read. Rejects with a TypeError for a bad argument, and with a `WriteError` for a row
 * that the format cannot hold.
 */
export async function writeTable(
  items: AnyIterable<object>,
  destination: TableDestination,
  options: WriteTableOptions = {},
): Promise<void> {
  const name = checkArguments(items, destination, options);
  const { format: _, partitionBy, force, ...own } = options;
  if (partitionBy !== undefined) return writeFolder(tablePlan(items, own.columns), name, options);

  const { format, array, compression } = chooseOutput(name, options, FORMATS);
  if (!format) {
    const subject =
      name === undefined
        ? "a stream shows no format. Set"
        : `the name ${JSON.stringify(name)} shows no format. End it in ${listExtensions()}, or set`;
    throw new TypeError(`writeTable: ${subject} the format option.`);
  }
  const settled = formatOptions(format, {
    ...own,
    ...(optionsOf(format, WRITE_OPTIONS).some(({ name }) => name === "array") && { array }),
  });
  const output =
    typeof destination === "string" || destination instanceof URL
      ? platform.openOutput(destination)
      : streamOutput(destination);
  await writeTo(await compressed(output, compression, name), items, format, settled, own.columns);
}

function listExtensions(): string {
  return FORMATS.flatMap(({ extensions }) => extensions.slice(0, 2).map((each) => `.${each}`)).join(", ");
}

async function writeTo(
  output: Output,
  items: AnyIterable<object>,
  format: TableFormat,
  options: FormatOptions,
  columns: readonly string[] | undefined,
): Promise<void> {
  const pass = format.isText && !isOfCells(items) ? undefined : new Pass(tablePlan(items, columns));
  // The rows of a silent input have nowhere to go once a write has failed.
  const stopping = new AbortController();
  const sink = new Sink(output, () => {
    stopping.abort();
    void pass?.stop();
  });
  try {
    const json = format.name === "json" ? await pass?.asJson(options.array === true) : undefined;
    const taker = format.name === "json" ? "json" : "rows";
    const objects = pass ? !json && format.isText && (await pass.asObjects(taker)) : items;
    if (json) for await (const part of json) await sink.send(part);
    else if (objects) {
      const bytes = bytesOf(objects, format, { ...options, ...(columns && { columns }) });
      for await (const chunk of bytes.withSignal(stopping.signal)) await sink.lend(chunk);
    } else if (pass) await writeRows(await pass.bind(), sink, format, options);
    // Windows cannot replace a file that is still open.
    await pass?.close();
    await sink.commit();
  } catch (error) {
    // The first error wins over one from the clean-up.
    await Promise.all([sink.discard(), pass?.close().catch(() => {})]);
    throw sink.failure ?? error;
  }
}

function isOfCells(items: unknown): boolean {
  return items instanceof Table && !(planOf(items).isOfObjects && planOf(items).operators);
}

function bytesOf(
  items: AnyIterable<unknown>,
  { name }: TableFormat,
  options: FormatOptions,
): Enumerable<Uint8Array> {
  return enumerate(items as AnyIterable<object>).transform(
    writerFor(name as Format, options.array === true, options as TextOptions),
  );
}

function tablePlan(items: AnyIterable<object>, columns: readonly string[] | undefined): Plan {
  if (!(items instanceof Table)) return planOf(tableOf(items, { columns }));
  const plan = planOf(items);
  if (!columns) return plan;
  if (plan.feed) return planOfFeed(withFixedColumns(plan.feed, columns), plan.settings);
  return withStep(plan, arrange(columns), (objects) => objects);
}

async function writeFolder(
  plan: Plan,
  folder: string | undefined,
  options: WriteTableOptions,
): Promise<void> {
  const { format: named, partitionBy = "", force, ...own } = options;
  if (folder === undefined)
    throw new TypeError("writeTable: partitionBy writes a folder, so it needs a path.");
  const { writePartitions } = await platform.loadPartition();
  await withPass(plan, async (pass) => {
    if (pass.shape.columns.length === 0) return;
    const format = formatNamed(named ?? pass.format?.name ?? "csv");
    const column = chooseColumns([partitionBy], pass.shape)[0] as Column;
    await writePartitions(pass, { column, folder, format, options: formatOptions(format, own), force });
  });
}

/** Throws a TypeError for an option that the format does not take. */
function formatOptions(format: TableFormat, { columns: _, ...options }: WriteTableOptions): FormatOptions {
  if (format.isText) writerFor(format.name as Format, false, options as TextOptions);
  else checkOptions(`writeTable, for ${format.name}`, options, ownRules(optionsOf(format, WRITE_OPTIONS)));
  return options;
}

/** Returns the name of the destination, if it has one. */
function checkArguments(
  items: unknown,
  destination: unknown,
  options: WriteTableOptions,
): string | undefined {
  if (typeof items === "string" || items instanceof URL)
    throw new TypeError("writeTable takes the items first, and then the path.");
  const isPath = typeof destination === "string" || destination instanceof URL;
  if (!isPath && typeof Object(destination).getWriter !== "function")
    throw new TypeError(
      `writeTable: the path must be a string, a file: URL or a WritableStream, but got ${describe(destination)}.`,
    );
  if (items === undefined || items === null)
    throw new TypeError(`writeTable: the items must be an iterable, but got ${describe(items)}.`);
  const format = oneOf(...FORMATS.map(({ name }) => name));
  checkOptions("writeTable", options, {
    format,
    ...writeRules.csv,
    ...writeRules.tsv,
    ...ownRules(WRITE_OPTIONS),
    array: aBoolean,
    columns: someNames,
    partitionBy: aName,
    force: aBoolean,
  });
  return isPath ? nameOf(destination) : undefined;
}
