import type { Batch, Narrowing } from "@procflow/csv-wasm";
import { Reshaper } from "@procflow/csv-wasm/cells";
import type { OpenTable } from "@procflow/transforms/table";
import type { RowReader } from "../formats/format.js";
import type { Origin, Rows } from "../plan/rows.js";
import type { Shape } from "../plan/shape.js";

/** Whether a header is written back as it was typed, or as the keys of its objects. */
export type Naming = "typed" | "keys";

/** The rows of a table in a text format. With `refusesWideRows`, a value past the last column is an error. */
export function textReader(
  table: OpenTable,
  origin: Origin,
  naming: Naming,
  refusesWideRows: boolean,
): RowReader {
  const shape = shapeOf(table, naming);
  async function* parts(): AsyncGenerator<Iterable<Rows>> {
    // The parser of JSON does not hold arrays to the width of the header, as the other parsers do.
    const checker =
      refusesWideRows && table.hasArrayRows ? new Reshaper([0], shape.columns.length) : undefined;
    function* checked(part: Iterable<Rows>): Generator<Rows> {
      for (const rows of part) {
        Array.from(checker?.push(rows) ?? []);
        yield rows;
      }
    }
    try {
      for await (const batches of table.parts()) {
        const part = rowsOfBatches(batches, origin);
        yield checker ? checked(part) : part;
      }
    } finally {
      checker?.close();
    }
  }
  return {
    shape,
    text: table,
    narrow: (columns) => table.narrow(narrowingTo(columns)),
    parts,
    close: () => table.close(),
  };
}

/** What a parser must keep to give these columns. */
export function narrowingTo(columns: readonly number[]): Narrowing {
  return columns.length > 0 ? { select: columns } : { countOnly: true };
}

export function* rowsOfBatches(batches: Iterable<Batch>, origin: Origin): Generator<Rows> {
  for (const batch of batches) yield rowsOfBatch(batch, origin);
}

export function rowsOfBatch(batch: Batch, origin: Origin): Rows {
  const { cells, rowCount } = batch;
  return { cells, rowCount, batch, placeOf: (index) => ({ ...batch.placeOf(index), ...origin }) };
}

function shapeOf(table: OpenTable, naming: Naming): Shape {
  const { header, keys, format, hasTags, hasArrayRows, line, parserOptions } = table;
  const isText = format !== "json";
  // The keys of JSON objects are distinct already, and an object gets them untrimmed.
  const own = naming === "keys" && !isText && !hasArrayRows && header ? header : keys;
  const labels = naming === "keys" ? own : (header ?? keys);
  const columns = own.map((key, index) => ({ key, label: labels[index] ?? key, slot: { isText } }));
  return {
    columns,
    hasHeader: naming === "keys" ? keys.length > 0 : header !== undefined,
    hasTags,
    headerLine: line,
    separator: parserOptions?.separator,
  };
}
