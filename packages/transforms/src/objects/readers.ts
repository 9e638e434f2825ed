import { type CsvReadOptions, Parser, type ParserOptions, type TsvReadOptions } from "@procflow/csv-wasm";
import { aBoolean, anInteger, checkOptions, type Rule, readRules } from "@procflow/csv-wasm/options";
import { type Decoder, decodeWith, keepWhole } from "@procflow/iter/engine";
import { batchDecoder, type Chunk } from "../rows/batch-decoder.js";
import type { RowReader } from "../rows/readers.js";
import { sniffedDecoder } from "../rows/sniffed-decoder.js";
import { aColumnList } from "../rows/writers.js";
import { fitToHeader, keysOfHeader } from "./header.js";
import { applySchema, type Placed, type Schema } from "./schema.js";

type Fields = Record<string, string>;

/** Options that the object readers add to those of their format. */
export interface ObjectOptions<T = Fields> {
  /** The keys, for an input without a header. The first row is then data. */
  columns?: readonly string[];
  /** Checks each object. Its output is what the reader yields. */
  schema?: Schema<T>;
  /** Gives only this many objects to the schema, and passes the rest as they are. */
  sampleSize?: number;
  /** Guesses the dialect and skips a title above the header. True by default, unless `strict` is set. */
  sniff?: boolean;
}

/** Reads CSV as objects keyed by the header. Short rows are filled with "", and a surplus value is an error. */
export function fromCsvToObjects<T = Fields>(options: CsvReadOptions & ObjectOptions<T> = {}): RowReader<T> {
  return objectReader("fromCsvToObjects", "csv", options);
}

/** Reads TSV as objects keyed by the header. Short rows are filled with "", and a surplus value is an error. */
export function fromTsvToObjects<T = Fields>(options: TsvReadOptions & ObjectOptions<T> = {}): RowReader<T> {
  return objectReader("fromTsvToObjects", "tsv", options);
}

// `applySchema` checks the schema itself.
const anything: Rule = { expects: "a schema", accepts: () => true };
const objectRules = {
  columns: aColumnList,
  schema: anything,
  sampleSize: anInteger(0, true),
  sniff: aBoolean,
};

function objectReader<T>(
  caller: string,
  format: "csv" | "tsv",
  options: ParserOptions & ObjectOptions<T>,
): RowReader<T> {
  checkOptions(caller, options, { ...readRules[format], ...objectRules });
  const { columns, schema, sampleSize, sniff = !options.strict, ...rest } = options;
  // Without a header there is no telling a title from data.
  const own = fitToHeader(columns ? { ...rest, skipLines: rest.skipLines ?? 0 } : rest, columns);
  // Options that contradict each other throw here, at the call.
  new Parser(format, own);
  const read = <U>(open: (settled: ParserOptions) => Decoder<Chunk, U>) =>
    decodeWith(() => (sniff ? sniffedDecoder(format, own, open) : open(own)));

  if (!schema)
    return keepWhole(
      read((settled) => {
        const toObjects = objectMaker(columns);
        return batchDecoder(format, settled, function* (batch) {
          for (const rows of batch.toRowGroups()) yield toObjects(rows) as T[];
        });
      }),
    );
  const validate = applySchema({ schema, sampleSize, onError: own.onError });
  const readPlaced = read((settled) => {
    const toObjects = objectMaker(columns);
    let place = { row: 1, line: 1 };
    const onRow = (next: typeof place) => {
      place = next;
    };
    return batchDecoder(format, { ...settled, onRow }, (batch) => [
      toObjects(batch.toRows()).map((value): Placed => ({ value, ...place })),
    ]);
  });
  return keepWhole((source) => validate(readPlaced(source)));
}

function objectMaker(columns: readonly string[] | undefined): (rows: string[][]) => Fields[] {
  let keys = columns && keysOfHeader(columns);
  let blank: Fields | undefined;
  return (rows) => {
    keys ??= keysOfHeader(rows.shift() ?? []);
    // Copies of this object have every key as their own, so assigning to `__proto__` is harmless.
    blank ??= Object.fromEntries(keys.map((key) => [key, ""]));
    const objects = new Array<Fields>(rows.length);
    for (let index = 0; index < rows.length; index++) {
      const row = rows[index] as string[];
      const object = { ...blank };
      for (let field = 0; field < row.length; field++) object[keys[field] as string] = row[field] as string;
      objects[index] = object;
    }
    return objects;
  };
}
