import { ParseError } from "@procflow/csv-wasm";
import type { Rows } from "@procflow/csv-wasm/cells";
import { FIELD_END, ROW_END, TAG_NULL } from "@procflow/csv-wasm/internal";
import { createNotice, doubtEndOfSheet } from "@procflow/transforms/internal";
import type { Shape } from "../../plan/shape.js";
import { ByteBuffer } from "../columns/byte-buffer.js";
import type { FormatServices, RowReader, SeekableFile } from "../format.js";
import { chooseSheet } from "./choose-sheet.js";
import {
  type Frame,
  findFrame,
  type SheetOptions,
  SNIFFED_COLUMNS,
  SNIFFED_ROWS,
  textRows,
} from "./frame.js";
import { lettersOf } from "./grid.js";
import { SheetParser } from "./sheet-parser.js";
import type { RowPlace } from "./sheet-rows.js";
import { openWorkbook } from "./workbook.js";

const BATCH_BYTES = 2 ** 17;
/** Two stray values in the corners of a sheet would otherwise give billions of nulls. */
const MOST_EMPTY_CELLS = 100_000_000;

/** Opens one sheet of a workbook, and finds the table in it. Its rows then stream. */
export async function openXlsx(
  file: SeekableFile,
  options: SheetOptions,
  services: FormatServices,
): Promise<RowReader> {
  const workbook = await openWorkbook(file);
  const sheet = await chooseSheet(workbook, options.sheet, services.tell);
  const parser = new SheetParser(workbook, sheet);
  try {
    const frame = await findFrame(parser, () => new SheetParser(workbook, sheet), options, services.tell);
    return new SheetReader(parser, frame, options, services);
  } catch (error) {
    await parser.stop();
    throw error;
  }
}

class SheetReader implements RowReader {
  readonly shape: Shape;
  private readonly output = new ByteBuffer();
  /** The number in the sheet of the next row to give. */
  private line: number;
  /** How many of the parser's rows have been given. The last ones stay there, to be searched for a footer. */
  private kept = 0;
  private isUnsavedTold = false;

  constructor(
    private readonly parser: SheetParser,
    private readonly frame: Frame,
    private readonly options: SheetOptions,
    private readonly services: FormatServices,
  ) {
    const { keys, header } = frame;
    const columns = keys.map((key, index) => ({
      key,
      label: header?.[index] ?? key,
      slot: { mayHold: "date" as const },
    }));
    this.shape = { columns, hasHeader: header !== undefined, hasTags: true };
    this.line = frame.dataLine;
  }

  narrow(): boolean {
    return false;
  }

  async *parts(): AsyncGenerator<Iterable<Rows>> {
    const { parser } = this;
    for (;;) {
      this.tellOfUnsaved();
      yield this.batches();
      if (parser.isOver) return this.tellOfFooter();
      await parser.advance();
    }
  }

  close(): Promise<void> {
    return this.parser.stop();
  }

  /** The rows that have been parsed, but for those that may be the footer. An empty row among them is all nulls. */
  private *batches(): Generator<Rows> {
    const { output, frame } = this;
    const { rows } = this.parser;
    const { skipFooter = 0, skipEmptyRows } = this.options;
    const last = skipEmptyRows ? (rows.places.at(-1 - skipFooter)?.line ?? 0) : rows.lastLine - skipFooter;
    let first = this.line;
    let used = this.kept;
    for (; this.line <= last; this.line++) {
      const place = rows.places[used] as RowPlace;
      if (place.line > this.line && skipEmptyRows) {
        if (this.line > first) yield this.take(first, this.line);
        first = this.line + 1;
        continue;
      }
      if ((place.line - this.line) * (frame.right - frame.left) > MOST_EMPTY_CELLS) {
        if (this.line > first) yield this.take(first, this.line);
        throw this.tooFarBelow(place);
      }
      if (place.line > this.line) this.putNulls(frame.right - frame.left);
      else if (place.left < frame.left || place.right > frame.right) {
        if (this.line > first) yield this.take(first, this.line);
        first = this.line + 1;
        used++;
        this.refuse(place);
        continue;
      } else {
        this.putNulls(place.left - frame.left);
        output.putBytes(rows.bytes, rows.startOf(used), rows.endOf(used++));
        this.putNulls(frame.right - place.right);
      }
      output.bytes[output.length - 1] = ROW_END;
      if (output.length < BATCH_BYTES) continue;
      yield this.take(first, this.line + 1);
      first = this.line + 1;
    }
    this.kept = Math.min(used, SNIFFED_ROWS);
    rows.drop(used - this.kept);
    if (this.line > first) yield this.take(first, this.line);
  }

  private putNulls(count: number): void {
    for (let done = 0; done < count; done++) {
      this.output.putByte(TAG_NULL);
      this.output.putByte(FIELD_END);
    }
  }

  private take(first: number, end: number): Rows {
    return {
      cells: this.output.take(),
      rowCount: end - first,
      placeOf: (index) => this.placeOf(first + index),
    };
  }

  private placeOf(line: number): { row: number; line: number } {
    return { row: line - this.frame.firstLine + 1, line };
  }

  private refuse({ line, left, right }: RowPlace): void {
    const { frame } = this;
    const cell = lettersOf(left < frame.left ? left : right - 1) + line;
    const headerRows = frame.dataLine - frame.firstLine;
    const error = new ParseError({
      code: "field-count",
      problem: `Cell ${cell} lies outside the table's columns, ${lettersOf(frame.left)} to ${lettersOf(frame.right - 1)},`,
      advice: [
        "Name every column with ",
        { columns: undefined },
        ...(headerRows > 0 ? [" and ", { headerRows }] : []),
        ", or skip such rows with ",
        { onError: undefined },
        ".",
      ],
      ...this.placeOf(line),
    });
    if (!this.options.onError) throw error;
    this.options.onError(error);
  }

  private tooFarBelow({ line, left }: RowPlace): ParseError {
    return new ParseError({
      code: "too-many-fields",
      problem: `More than ${MOST_EMPTY_CELLS.toLocaleString("en")} empty cells lie above cell ${lettersOf(left)}${line}`,
      advice: ["Leave out the empty rows with ", { skipEmptyRows: true }, "."],
      ...this.placeOf(this.line),
    });
  }

  private tellOfFooter(): void {
    const { left, right, firstLine, dataLine } = this.frame;
    const { rows } = this.parser;
    const first = Math.max(dataLine, rows.lastLine - SNIFFED_ROWS + 1);
    if (first > rows.lastLine || right - left > SNIFFED_COLUMNS) return;
    const size = { rows: rows.lastLine - firstLine + 1, lines: rows.lastLine, fields: right - left };
    doubtEndOfSheet(
      textRows(rows, this.frame, first, rows.lastLine - first + 1),
      size,
      this.options,
      this.services.tell,
    );
  }

  private tellOfUnsaved(): void {
    const { unsaved } = this.parser;
    if (!unsaved || this.isUnsavedTold) return;
    this.isUnsavedTold = true;
    const message = `The formula in cell ${unsaved.reference} has no saved result, so it is read as empty. Open the workbook in a spreadsheet program and save it.`;
    this.services.tell(createNotice("doubt", "formula", unsaved.line, message));
  }
}
