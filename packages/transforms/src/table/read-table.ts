import type { CsvReadOptions, TsvReadOptions } from "@procflow/csv-wasm";
import { aFunction, checkOptions, type Rule } from "@procflow/csv-wasm/options";
import { Enumerable } from "@procflow/iter";
import { givesLines, OPEN, operator, toSource } from "@procflow/iter/engine";
import { amend } from "../amend.js";
import { formatOfName } from "../formats/names.js";
import { aFormat, FORMATS, type Format } from "../formats/text-formats.js";
import type { Selection, TypedRow, Types, TypingOptions, ValueOptions } from "../objects/options.js";
import {
  type AllObjectOptions,
  keyedRules,
  type ObjectOptions,
  objectRules,
  readObjects,
  schemaOptionsOf,
} from "../objects/read-objects.js";
import { applySchema, type Placed } from "../objects/schema.js";
import { ReadContext } from "../read/context.js";
import { itemsOf, PartReader } from "../read/drivers.js";
import { type OpenOptions, refuseContradictions, streamRules } from "../read/options.js";
import { type Progress, ProgressMeter } from "../source/progress.js";
import { sourceOf, type TableInput, type TableSource } from "../source/source.js";
import { unpack } from "../source/unpack.js";

/** The options of `readTable`: those of the format's object reader, and these. */
export interface ReadTableOptions<T = Record<string, string>>
  extends CsvReadOptions,
    TsvReadOptions,
    ObjectOptions<T>,
    Pick<OpenOptions, "format" | "array" | "path" | "flatten"> {
  /** Called a few times a second, and at the end. */
  onProgress?: ((progress: Progress) => void) | undefined;
}

type JsonName = `${string}.${"json" | "jsonl" | "ndjson"}${"" | ".gz" | ".zst"}`;

/** JSON keeps its own types, so a key without one in `types` may hold anything. */
type JsonRow<S extends Selection, Y extends Types> = S extends readonly string[]
  ? { [Key in keyof TypedRow<S, Y>]: Key extends keyof Y ? TypedRow<S, Y>[Key] : unknown }
  : (Y extends object ? TypedRow<readonly (keyof Y & string)[], Y> : unknown) & Record<string, unknown>;

/** For a JSON file with `select` or `types`. A key without a type may hold any value. */
export function readTable<const S extends Selection = undefined, const Y extends Types = undefined>(
  source: JsonName,
  options: ReadTableOptions<unknown> & TypingOptions<S, Y>,
): Enumerable<JsonRow<S, Y>>;
/**
 * Reads a table as objects. gzip, zstd and zip are known by their content, and the format by `format`, the extension or the
 * content. Nothing is opened until the result is consumed. A bad option throws a TypeError at the call, and bad
 * input ends the pass with a `ParseError` that names the file, after the rows before it.
 *
 * @example
 * ```ts
 * const orders = readTable("orders.csv", { types: { total: "number" } });
 * for await (const order of orders) console.log(order.id, order.total);
 * ```
 */
export function readTable<const S extends Selection = undefined, const Y extends Types = undefined>(
  source: TableInput,
  options: ReadTableOptions<unknown> & TypingOptions<S, Y>,
): Enumerable<TypedRow<S, Y>>;
/** For a JSON file. Its values keep their own types, unless `T` or a schema says what they are. */
export function readTable<T = Record<string, unknown>>(
  source: JsonName,
  options?: ReadTableOptions<T> & ValueOptions,
): Enumerable<T>;
/** Reads a table whose values are all strings, unless `T` or a schema says what they are. */
export function readTable<T = Record<string, string>>(
  source: TableInput,
  options?: ReadTableOptions<T> & ValueOptions,
): Enumerable<T>;
export function readTable(
  input: TableInput,
  given: ReadTableOptions<unknown> & ValueOptions = {},
): Enumerable<unknown> {
  refuseListOfFiles(input);
  return readSource(sourceOf(input), given);
}

/** As `readTable`, for a source that the caller has made. */
export function readSource(
  source: TableSource,
  given: ReadTableOptions<unknown> & ValueOptions,
): Enumerable<unknown> {
  const options = checkReadOptions(given, source.name);
  const { schema, onError, onNotice, onProgress, encoding } = options;
  // Something that is no schema throws here, at the call.
  if (schema) applySchema({ schema });
  const isLines = givesLines(source.bytes);

  // As a step, and not a source of its own, which would enter the reader's async context anew for each item.
  return new Enumerable(
    operator((_, sink) => {
      const context = Object.assign(new ReadContext(onNotice, source.name), {
        isLines,
        canGuessEncoding: true,
      });
      const meter = onProgress && new ProgressMeter(source, onProgress);
      const core = readObjects<Placed>(options, context);
      const reading = { unpack, encoding, onError, onRead: meter?.onRead };
      const objects = itemsOf(new PartReader(source, meter?.follow(core) ?? core, context, reading));
      return toSource(schema ? applySchema(schemaOptionsOf(options, context))(objects) : objects)[OPEN](sink);
    })(toSource(source.bytes)),
  );
}

/** Any iterable of strings is chunks of text, but a list of paths has no line end and would give no rows. */
function refuseListOfFiles(input: unknown): void {
  if (!Array.isArray(input) || input.length === 0) return;
  const isFile = (item: unknown) =>
    typeof item === "string" ? !/[\r\n]/.test(item) : item instanceof URL || item instanceof Blob;
  if (!input.every(isFile)) return;
  throw new TypeError(
    "readTable of @procflow/transforms reads one file. To read several, use readTable from @procflow/table. If these strings are the text of a table, end its lines with \\n.",
  );
}

/**
 * Throws a TypeError for options that `readTable` does not take for a file of this name.
 * Returns them with the format, where they or the name show it.
 */
export function checkReadOptions(
  given: ReadTableOptions<unknown>,
  name: string | undefined,
): AllObjectOptions<unknown> & typeof given {
  checkOptions("readTable", given, rulesFor(undefined));
  const format = given.format ?? formatOf(given, name);
  if (format === undefined) {
    refuseContradictions("csv", amend(given, { keyed: true }));
    return given;
  }
  const set = Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined));
  checkOptions(`readTable, for ${format}`, set, rulesFor(format));
  const isTabbed = format === "csv" && !given.format && formatOfName(name) === "tsv";
  const options = amend(given, { format, ...(isTabbed && { separator: given.separator ?? "\t" }) });
  refuseContradictions(format, amend(options, { keyed: true }));
  return options;
}

const rulesByFormat = new Map<Format | undefined, Record<string, Rule>>();

/** The options that a format takes, or that any does. Joining them anew would take as long as reading a small file. */
function rulesFor(format: Format | undefined): Record<string, Rule> {
  const { csv, tsv, json } = streamRules;
  const rules = rulesByFormat.get(format) ?? {
    format: aFormat,
    onProgress: aFunction,
    ...(format === undefined ? { ...csv, ...tsv, ...json } : streamRules[format]),
    ...(format === "json" ? objectRules : keyedRules),
  };
  rulesByFormat.set(format, rules);
  return rules;
}

/** Files are named loosely, so an option of only one kind of delimited text outweighs the extension. */
function formatOf(options: ReadTableOptions<unknown>, name: string | undefined): Format | undefined {
  const format = formatOfName(name);
  if (format !== undefined && !FORMATS[format].isDelimited) return format;
  if ((options.separator ?? options.quote ?? options.escape) !== undefined) return "csv";
  return options.dialect === undefined ? format : "tsv";
}
