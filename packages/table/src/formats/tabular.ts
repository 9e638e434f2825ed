// The formats that hold rows of text fields, which the kernels write straight from cells.
import type { TabularFormat, TsvDialect, Writer } from "@procflow/csv-wasm";
import { hasNulls } from "@procflow/csv-wasm/internal";
import { TEXT_FORMATS } from "@procflow/transforms/internal";
import { TableWriter } from "@procflow/transforms/table";
import type { RowWriter, TableFormat } from "./format.js";

export const CSV = tabular("csv", {
  summary: "comma-separated, or with any other separator",
  hasLines: true,
});

export const TSV = tabular("tsv", {
  summary: "tab-separated",
  hasLines: true,
  keepsKinds: ({ dialect }) => hasNulls(dialect as TsvDialect | undefined),
});

export const RECORD = tabular("record", {
  summary: "0x1F between fields and 0x1E after rows; splits safely",
});

export const LAZYROW = tabular("lazyrow", {
  summary: "binary, with the length of each field; holds any text",
  splitsAtLines: false,
});

/** The extensions that transforms knows a text format by. */
export function extensionsOf(name: string): readonly string[] {
  return TEXT_FORMATS.find((format) => format.name === name)?.extensions ?? [];
}

/** Writes rows with the kernels. */
export function kernelWriter(writer: Writer & Pick<TableWriter, "twin">): RowWriter {
  return {
    text: writer,
    start: () => writer.flush(),
    write({ cells, rowCount }) {
      writer.writeCells(cells, rowCount);
      return writer.flush();
    },
    end: () => writer.end(),
    close: () => writer.close(),
  };
}

function tabular(name: TabularFormat, own: Partial<TableFormat> & { summary: string }): TableFormat {
  return {
    name,
    extensions: extensionsOf(name),
    isText: true,
    splitsAtLines: true,
    async write({ columns, hasHeader, hasTags }, options) {
      const header = hasHeader ? columns.map(({ label }) => label) : undefined;
      return kernelWriter(new TableWriter(name, { ...options, tags: hasTags }, header));
    },
    ...own,
  };
}
