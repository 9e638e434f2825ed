import { WriteError } from "@procflow/csv-wasm";
import type { Rows } from "@procflow/csv-wasm/cells";
import type { Shape } from "../../plan/shape.js";
import { HeldTable } from "../columns/held-table.js";
import { tellWrittenAsText } from "../columns/written-as-text.js";
import type { FormatServices, RowWriter } from "../format.js";
import { FIXED_PARTS, PROLOG, SHEET_PART, STRINGS_PART } from "./fixed-parts.js";
import { MOST_CHARACTERS, MOST_COLUMNS, MOST_ROWS } from "./grid.js";
import { SheetColumn } from "./sheet-column.js";
import { type SeenTable, sheetXml, stringsXml } from "./sheet-xml.js";
import { writeZip, type ZipFile } from "./zip-writer.js";

/** Writes a workbook of one sheet. It sees every row before it writes one, for the columns' types and widths. */
export class XlsxWriter implements RowWriter {
  private readonly table: SeenTable;
  private readonly headerRows: number;

  constructor(
    private readonly shape: Shape,
    private readonly services: FormatServices,
  ) {
    if (shape.columns.length > MOST_COLUMNS)
      throw overLimit("A sheet", MOST_COLUMNS, "columns", 1, MOST_COLUMNS);
    const header = shape.hasHeader ? shape.columns.map(({ label }) => label) : [];
    for (const [column, name] of header.entries()) checkLength(name, 1, column);
    this.headerRows = Math.min(1, header.length);
    const columns = shape.columns.map(
      ({ slot }, column) =>
        new SheetColumn(slot, header[column] ?? "", (text, row) =>
          checkLength(text, this.headerRows + row + 1, column),
        ),
    );
    const store = new HeldTable(shape, columns, services);
    this.table = { store, columns, header };
  }

  start(): Uint8Array[] {
    return [];
  }

  write(rows: Rows): Uint8Array[] {
    const { store } = this.table;
    if (this.headerRows + store.rowCount + rows.rowCount > MOST_ROWS) {
      throw overLimit("A sheet", MOST_ROWS, "rows", MOST_ROWS + 1, 0);
    }
    store.add(rows);
    return [];
  }

  end(): AsyncIterable<Uint8Array> {
    const { table } = this;
    table.store.reviewGuesses();
    const inexact = this.shape.columns.filter((_, column) => table.columns[column]?.hasInexact);
    tellWrittenAsText(inexact, "a sheet cannot hold them exactly", this.services.tell);
    const encoder = new TextEncoder();
    const fixed = Object.entries(FIXED_PARTS).map(
      ([name, xml]): ZipFile => [name, [encoder.encode(PROLOG + xml)]],
    );
    return writeZip([...fixed, [SHEET_PART, sheetXml(table)], [STRINGS_PART, stringsXml(table)]]);
  }

  close(): void {
    this.table.store.close();
  }
}

function checkLength(text: string, row: number, column: number): void {
  if (text.length > MOST_CHARACTERS)
    throw overLimit("A cell of a sheet", MOST_CHARACTERS, "characters", row, column);
}

function overLimit(holder: string, limit: number, what: string, row: number, column: number): WriteError {
  return new WriteError({
    code: "unwritable-field",
    problem: `${holder} holds at most ${limit.toLocaleString("en")} ${what}, and the table has more`,
    advice: "Write it as Parquet or CSV, which have no such limit.",
    row,
    field: column + 1,
  });
}
