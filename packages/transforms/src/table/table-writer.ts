import { type Batch, Writer, type WriterOptions } from "@procflow/csv-wasm";
import type { Format } from "../formats/text-formats.js";
import { keysOfHeader } from "../objects/header.js";

export type TableWriterOptions = WriterOptions;

/** A `Writer` that starts with a header: as its first row, or for JSON as the keys. */
export class TableWriter extends Writer {
  /** The arguments of a `Writer` that writes rows as this one does. */
  readonly twin: readonly [Format, WriterOptions];

  /** JSON needs a name for every column, also where the table has no header. */
  constructor(format: Format, options: TableWriterOptions, header: readonly string[] | undefined) {
    const twin = writerArguments(format, options, header);
    super(...twin);
    this.twin = twin;
    if (header && format !== "json") this.writeRow(header);
  }

  /** The bytes of these rows, as `flush` gives them. */
  *writeBatches(batches: Iterable<Batch>): Generator<Uint8Array> {
    for (const batch of batches) {
      this.writeCells(batch.cells, batch.rowCount);
      yield* this.flush();
    }
  }
}

function writerArguments(
  format: Format,
  options: TableWriterOptions,
  header: readonly string[] | undefined,
): [Format, WriterOptions] {
  if (format === "json") return [format, { ...options, keys: keysOfHeader(header?.length ? header : [""]) }];
  if (format !== "tsv") return [format, options];
  const { quotedFields, ...own } = options;
  if (!quotedFields) return [format, own];
  // TSV with every field quoted is CSV with tabs, and leaves nothing to repair.
  const { dialect: _dialect, onRepair: _onRepair, ...text } = options;
  return ["csv", { crlf: false, ...text, separator: "\t" }];
}
