import { type Batch, BatchBuffer, Writer, type WriterOptions } from "@procflow/csv-wasm";
import { TypedJsonWriter } from "@procflow/transforms/table";
import type { Rows } from "../plan/rows.js";
import type { FormatOptions, RowWriter, TableFormat } from "./format.js";
import { extensionsOf, kernelWriter } from "./tabular.js";

export const JSON_FORMAT: TableFormat = {
  name: "json",
  extensions: extensionsOf("json"),
  summary: "JSON Lines, or one array",
  isText: true,
  needsNames: true,
  copiesValues: true,
  hasLines: true,
  extensionFor: ({ array }) => (array ? "json" : "jsonl"),
  writtenAs: "csv",
  keepsKinds: () => true,
  async write({ columns, hasTags, headerLine, separator }, options, { tell }) {
    const keys = (options.keys as string[] | undefined) ?? columns.map(({ key }) => key);
    if (options.types)
      return typingWriter(
        keys,
        { ...options, context: { line: headerLine ?? 1, separator, tell } },
        headerLine,
      );
    const own: WriterOptions = {
      keys: keys.length > 0 ? keys : [""],
      array: options.array === true,
      tags: hasTags,
      dateOnly: options.dateOnly === true,
    };
    return kernelWriter(Object.assign(new Writer("json", own), { twin: ["json", own] as const }));
  },
};

/** Gives untagged text its types while it writes, which spares a conversion the pass of a separate step. */
function typingWriter(keys: readonly string[], options: FormatOptions, headerLine?: number): RowWriter {
  const writer = new TypedJsonWriter(keys, options, headerLine);
  const buffer = new BatchBuffer();
  const batchOf = (rows: Rows): Batch => rows.batch ?? buffer.load(rows.cells, rows.rowCount, rows.placeOf);
  return {
    text: writer,
    start: () => [],
    write: (rows) => writer.take(batchOf(rows)),
    flush: () => writer.flush(),
    end: () => writer.end(),
    close() {
      writer.close();
      buffer.close();
    },
  };
}
