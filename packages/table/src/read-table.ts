import { checkOptions, oneOf, type Rule } from "@procflow/csv-wasm/options";
import { Enumerable } from "@procflow/iter";
import { givesLines } from "@procflow/iter/engine";
import {
  readTable as readObjects,
  type TableInput,
  type ReadTableOptions as TextOptions,
  type TypedRow,
  type TypingOptions,
  type ValueOptions,
} from "@procflow/transforms";
import {
  checkReadOptions,
  formatOfNameIn,
  nameOf,
  type Selection,
  type Types,
} from "@procflow/transforms/internal";
import { sourceOf, type TableSource } from "@procflow/transforms/table";
import { platform } from "#platform";
import type { FormatName, TableFormat } from "./formats/format.js";
import { formatNamed, INPUT_FORMATS } from "./formats/list.js";
import { ownRules, READ_OPTIONS } from "./options.js";
import { feedOfPlan, objectsRead, runsCode, typesOfCells } from "./output/read-objects.js";
import type { Plan, Step } from "./plan/plan.js";
import { type CommonOptions, commonRules, settingsOf } from "./settings.js";
import { filesSource } from "./sources/files.js";
import { type Input, openStream } from "./sources/input.js";
import { feedOfItems, planOfFeed } from "./sources/objects.js";
import { cast } from "./steps/cast.js";
import { fill } from "./steps/fill.js";
import { sourceColumn } from "./steps/source-column.js";
import { Table } from "./table.js";

/** What `readTable` reads: one file or stream, or a list of files. A string is a path. */
export type TableInputs = TableInput | readonly (string | URL | Blob)[];

/** The options of `readTable`. */
export interface ReadTableOptions<T = Record<string, string>>
  extends Omit<TextOptions<T>, "format">,
    CommonOptions {
  /** By default the extension gives it, and otherwise the content. */
  format?: FormatName | undefined;
  /** The sheet of a workbook, by its name or its position from 1. By default it is the first that has data. */
  sheet?: string | number | undefined;
  /** Adds a last column of this name, which holds the name of each row's file. */
  source?: string | undefined;
}

type JsonName = `${string}.${"json" | "jsonl" | "ndjson" | "parquet" | "xlsx"}${"" | ".gz" | ".zst"}`;

/** These formats keep their own types, so a column without one in `types` may hold anything. */
type JsonRow<S extends Selection, Y extends Types> = S extends readonly string[]
  ? { [Key in keyof TypedRow<S, Y>]: Key extends keyof Y ? TypedRow<S, Y>[Key] : unknown }
  : (Y extends object ? TypedRow<readonly (keyof Y & string)[], Y> : unknown) & Record<string, unknown>;

type AllOptions = ReadTableOptions<unknown> & ValueOptions;

const aName: Rule = { expects: "a column name", accepts: (value) => typeof value === "string" };

/** For a JSON, Parquet or xlsx file with `select` or `types`. A column without a type may hold any value. */
export function readTable<const S extends Selection = undefined, const Y extends Types = undefined>(
  source: JsonName,
  options: ReadTableOptions<unknown> & TypingOptions<S, Y>,
): Table<JsonRow<S, Y>>;
/**
 * Reads a file, a stream or a list of files as a `Table`. The format comes from `format`, the extension or the content.
 * Nothing is opened until the table is read. A bad option throws a TypeError at the call. Bad input ends the pass with
 * a `ParseError` that names the file, after the rows before it.
 *
 * @example
 * ```ts
 * const orders = readTable("orders.csv", { types: { total: "number" } });
 * for await (const order of orders.where("total", ">", 100)) console.log(order.id, order.total);
 * ```
 */
export function readTable<const S extends Selection = undefined, const Y extends Types = undefined>(
  source: TableInputs,
  options: ReadTableOptions<unknown> & TypingOptions<S, Y>,
): Table<TypedRow<S, Y>>;
/** For a JSON, Parquet or xlsx file. Its values keep their own types, unless `T` or a schema says what they are. */
export function readTable<T = Record<string, unknown>>(
  source: JsonName,
  options?: ReadTableOptions<T> & ValueOptions,
): Table<T>;
/** Reads a table whose values are all strings, unless `T` or a schema says what they are. */
export function readTable<T = Record<string, string>>(
  source: TableInputs,
  options?: ReadTableOptions<T> & ValueOptions,
): Table<T>;
export function readTable(source: TableInputs, options: AllOptions = {}): Table<unknown> {
  const files = isFileList(source) ? source : [source as TableInput];
  const own = {
    ...commonRules,
    ...ownRules(READ_OPTIONS),
    source: aName,
    format: oneOf(...INPUT_FORMATS.map(({ name }) => name)),
  };
  const [ours, theirs] = split(options, own);
  checkOptions("readTable", ours, own);
  const readings = files.map((file) => readingOf(file, theirs, ours));
  const only = readings.length === 1 && options.source === undefined ? readings[0] : undefined;
  const settings = settingsOf(options);
  const inputs = readings.map(({ input }) => input);
  const plan: Plan = {
    source: filesSource(inputs, { naming: "keys", objectOptions: only?.asText }),
    steps: readingSteps(options, only?.asText !== undefined && only.input.options.format === "json"),
    settings,
    operators: only?.asText && [],
  };

  // Lines have lost their ends, and only the reader of text can tell the user so.
  const isLines = givesLines(Object(source));
  const isText = only?.asText && (only.input.options.format !== undefined || isLines);
  const items = isText ? readObjects(only.file, only.asText) : objectsRead(plan, options);
  if (isLines) return new Table({ ...planOfFeed(feedOfItems(items), settings), isOfObjects: true }, items);
  return new Table(runsCode(options) ? planOfFeed(feedOfPlan(plan, options), settings) : plan, items);
}

function readingSteps({ source, select, types }: AllOptions, isJson: boolean): Step[] {
  const steps = isJson ? [] : [fill];
  if (source !== undefined) steps.push(sourceColumn(source));
  const shown = select && source !== undefined && !select.includes(source) ? [...select, source] : select;
  if (select || types) steps.push(cast(typesOfCells(types), shown));
  return steps;
}

interface FileReading {
  file: TableInput;
  input: Input;
  /** The options for the reader of objects, unless the file is known to be in a format that it cannot read. */
  asText: TextOptions<unknown> | undefined;
}

function readingOf(file: TableInput, given: AllOptions, ours: AllOptions): FileReading {
  const option = ours.format;
  const source = sourceOf(file);
  const isPath = typeof file === "string" || file instanceof URL;
  const open = () => (isPath ? platform.openFile(file, nameOf(file)) : openStream(source));
  const format = option === undefined ? formatOfNameIn(source.name, INPUT_FORMATS) : formatNamed(option);
  const needsCells = format?.read || needsJsonRows(format, source, given);
  const asText = needsCells ? undefined : ({ ...given, format: option } as TextOptions<unknown>);
  const checked = checkReadOptions(asText ?? (given as TextOptions<unknown>), asText && source.name);
  const options = {
    ...checked,
    ...ours,
    format: needsCells ? format?.name : checked.format,
    keyed: true,
    tags: true,
  };
  const release = isPath ? undefined : () => openStream(source).close();
  return { file, input: { options, open, release }, asText };
}

/** The reader of objects gives JSON's values as they are, so it knows neither a header nor a footer. */
function needsJsonRows(format: TableFormat | undefined, source: TableSource, given: AllOptions): boolean {
  const { header, headerRows, columns, skipFooter, skipEmptyRows } = given;
  // Only the content will show whether this is JSON.
  if (!format) return source.repeatable === true && Boolean(skipFooter || skipEmptyRows);
  return (
    format.copiesValues === true &&
    (header ?? headerRows ?? columns ?? skipFooter ?? skipEmptyRows) !== undefined
  );
}

/** A list of strings is chunks of text if any of them holds a line end. */
function isFileList(source: TableInputs): source is readonly (string | URL | Blob)[] {
  const isFile = (item: unknown) =>
    typeof item === "string"
      ? !/[\r\n]/.test(item)
      : item instanceof URL || typeof Object(item).stream === "function";
  return Array.isArray(source) && source.length > 0 && source.every(isFile);
}

/** The options that `rules` know, and the others. Both get `onNotice`. */
function split(options: AllOptions, rules: object): [AllOptions, AllOptions] {
  if (
    typeof options !== "object" ||
    options === null ||
    Array.isArray(options) ||
    options instanceof Enumerable
  )
    return [options, options];
  const entries = Object.entries(options);
  return [
    Object.fromEntries(entries.filter(([name]) => name in rules)),
    Object.fromEntries(entries.filter(([name]) => !(name in rules) || name === "onNotice")),
  ];
}
