import * as kernel from "../../assembly/contract.js";
import { WriteError } from "../errors.js";
import { type Machine, Region } from "../machine.js";
import type { TabularFormat } from "../options/syntax.js";
import type { WriterOptions, WriteSettings } from "../options/writer.js";
import { storeSettings } from "../settings.js";
import { encodeUtf8, startsWithBytes, UTF8_BOM } from "../utf8.js";
import type { CellEncoder, Cells } from "./encoder.js";

const SEP_LINE = [0x73, 0x65, 0x70, 0x3d];
const APOSTROPHE = 0x27;
const QUOTE = 0x22;
const BOM_IN_OCTAL = "\\357\\273\\277";

/** Writes CSV, TSV or record text. */
export class DelimitedEncoder implements CellEncoder {
  private readonly output = new Region();
  private readonly guarded = new Region();
  private flags: number;
  /** The most output for one byte of cells: two quotes and a separator, or a CRLF. */
  private readonly growth: number;

  constructor(
    private readonly machine: Machine,
    private readonly format: TabularFormat,
    private readonly options: WriterOptions,
    private readonly settings: WriteSettings,
  ) {
    this.flags = settings.flags;
    this.growth = 3 + encodeUtf8(settings.separator).length;
    if (options.resume?.fields === 1) this.noteOneColumn();
    machine.kernels.openWriter(storeSettings(machine, settings));
  }

  *encode(given: Cells): Generator<Uint8Array> {
    const { machine } = this;
    let cells = given;
    let firstFlags = 0;
    if (cells.rowsBefore === 0) {
      firstFlags = kernel.AT_OUTPUT_START;
      // A reader would consume a first field that looks like a byte-order mark or a `sep=` line.
      const first = machine.bytes.subarray(cells.at, cells.at + cells.length);
      const bomLike = !this.options.bom && startsWithBytes(first, UTF8_BOM);
      const misleadsSniffer =
        this.options.sniffable && this.options.quote === undefined && first[0] === APOSTROPHE;
      if (this.format === "csv" && (bomLike || misleadsSniffer || startsWithBytes(first, SEP_LINE)))
        firstFlags |= kernel.QUOTE_FIRST_FIELD;
      if (first.find((byte) => byte >= kernel.FIELD_END) === kernel.ROW_END) this.noteOneColumn();
      if (bomLike && this.options.dialect === "postgres") {
        cells = { at: cells.at + UTF8_BOM.length, length: cells.length - UTF8_BOM.length, rowsBefore: 0 };
        yield encodeUtf8(BOM_IN_OCTAL);
      } else if (bomLike && this.format === "tsv") yield Uint8Array.from(UTF8_BOM);
    }
    if (this.options.escapeFormulas) cells = this.guardFormulas(cells);
    const output = machine.reserve(this.output, cells.length * this.growth);

    const write = (length: number) => {
      machine.bytes[cells.at - 1] = kernel.ROW_END;
      return machine.kernels.writeDelimited(cells.at, cells.at + length, output, this.flags | firstFlags);
    };
    let error: WriteError | undefined;
    for (let status = write(cells.length); status !== kernel.OK; ) {
      const place = this.locate(cells, machine.report(kernel.CONSUMED));
      if (!this.allowRepair(status, place.row, place.field))
        error = this.refuse(status, place.row, place.field);
      status = write(error ? place.rowStart : cells.length);
    }
    const length = machine.report(kernel.PRODUCED);
    if (length > 0) yield machine.bytes.subarray(output, output + length);
    if (error) throw error;
  }

  private guardFormulas({ at, length, rowsBefore }: Cells): Cells {
    const { quote, separator, flags } = this.settings;
    // Spreadsheets know no other quote. In those quotes, the writer's own separator splits nothing.
    const showsQuotes = quote !== QUOTE;
    const output = this.machine.reserve(this.guarded, length * 2);
    const guarded = this.machine.kernels.guardFormulas(
      at,
      at + length,
      output,
      Number(showsQuotes || separator !== ","),
      Number((flags & kernel.ESCAPE_BREAKS) === 0),
      Number(showsQuotes),
    );
    return { at: output, length: guarded, rowsBefore };
  }

  private noteOneColumn(): void {
    if (this.options.sniffable && this.options.quote !== false) this.flags |= kernel.QUOTE_OTHER_SEPARATORS;
  }

  private locate(
    { at, rowsBefore }: Cells,
    offset: number,
  ): { row: number; field: number; rowStart: number } {
    const place = { row: rowsBefore + 1, field: 1, rowStart: 0 };
    for (let index = 0; index < offset; index++) {
      const byte = this.machine.bytes[at + index];
      if (byte === kernel.FIELD_END) place.field++;
      else if (byte === kernel.ROW_END)
        Object.assign(place, { row: place.row + 1, field: 1, rowStart: index + 1 });
    }
    return place;
  }

  private allowRepair(status: number, row: number, field: number): boolean {
    const { onRepair } = this.options;
    if (this.options.dialect === "postgres") return false;
    if (!onRepair || (status === kernel.FIELDLESS_ROW && this.flags & kernel.ALLOW_BLANK_LINES)) return false;
    const isBreak = status === kernel.UNWRITABLE_FIELD;
    this.flags |= isBreak ? kernel.ESCAPE_BREAKS : kernel.ALLOW_BLANK_LINES;
    onRepair({ kind: isBreak ? "escaped-break" : "blank-line", row, field });
    return true;
  }

  private refuse(status: number, row: number, field: number): WriteError {
    const { format } = this;
    if (status === kernel.FIELDLESS_ROW) {
      const problem = `A row without fields cannot be written as ${format}`;
      return new WriteError({
        code: "empty-row",
        problem,
        advice: "Filter such rows out, or write lazyrow.",
        row,
        field,
      });
    }
    if (status === kernel.BLANK_ROW) {
      const problem = "A row of one empty field would be a blank line, which readers skip,";
      const advice =
        format === "tsv"
          ? ["Filter such rows out, or use ", { dialect: "quoted" }, "."]
          : "Filter such rows out, or allow a quote.";
      return new WriteError({ code: "empty-row", problem, advice, row, field });
    }
    const [problem, advice] =
      REFUSALS[this.options.dialect === "postgres" ? "postgres" : (format as keyof typeof REFUSALS)];
    return new WriteError({ code: "unwritable-field", problem, advice, row, field });
  }
}

const REFUSALS = {
  csv: ["A field needs quotes", ["Leave out ", { quote: false }, "."]],
  tsv: [
    "Plain TSV cannot hold the tab or line break",
    ["Use ", { dialect: "escaped" }, " or ", { dialect: "quoted" }, "."],
  ],
  postgres: ["PostgreSQL cannot hold the NUL character", "Remove it from the value."],
  record: [
    "The record format cannot hold the byte 0x1E or 0x1F",
    "Write lazyrow or csv, which hold any text.",
  ],
} as const;
