import { CAST_NEEDS_TEXT, CAST_REFUSED } from "../../assembly/cells/contract.js";
import { AT_FIELD, CONSUMED, PRODUCED, ROW_END } from "../../assembly/contract.js";
import { ParseError } from "../errors.js";
import { Region } from "../machine.js";
import type { Notation } from "../values/columns.js";
import { type BadValue, valueFault } from "../values/fault.js";
import type { ValueType } from "../values/notation.js";
import { amountOf } from "../values/of-text.js";
import { type ColumnReading, putReadings } from "../values/reading.js";
import { OUTPUT_WINDOW } from "../write/encoder.js";
import { type Rows, toStrings } from "./rows.js";
import { Workspace } from "./workspace.js";

/** No cell grows by more: a tag and a date, or a number that is written out without its exponent. */
const MOST_GROWTH = 32;

/** A column to give a type. */
export interface CastColumn {
  /** Its place in the rows, counted from 0. */
  index: number;
  /** Its name, and its place in the input counted from 1, for errors. */
  key: string;
  field: number;
  type: ValueType;
  /** The type is that of "auto", which refuses a value where it would lose something. */
  guessed?: boolean | undefined;
  /** The unit of amounts. By default it is the first that the column shows. */
  unit?: string | undefined;
}

/** How the values are written, and how to write them. */
export interface CastSettings extends Notation {
  /** A number keeps every digit of its text, such as the zero of 1.50, and may have any size. */
  keepDigits?: boolean | undefined;
  /** The rows hold only some of the input's fields, so an error has no `values`. */
  lacksFields?: boolean | undefined;
}

/** Rewrites some columns as tagged cells with the text that JavaScript gives their values, and copies the others. */
export class Caster {
  private readonly space = new Workspace();
  private readonly output = new Region();
  private readonly readings = new Region();
  private readonly columns: CastColumn[];
  private readonly indexes: number;

  constructor(
    columns: readonly CastColumn[],
    private readonly settings: CastSettings = {},
  ) {
    this.columns = columns.map((column) => ({ ...column })).sort((a, b) => a.index - b.index);
    this.indexes = this.space.putColumns(this.columns.map(({ index }) => index)).at;
    this.putReadings();
  }

  /** Gives views, each valid until the next. A refused value is a `ParseError`, after the rows before it. */
  *push(rows: Rows, onError?: (error: ParseError) => void): Generator<Rows> {
    const { space, columns } = this;
    space.hold(rows);
    const window = Math.max(OUTPUT_WINDOW, rows.cells.length * 2);
    const longestRow = rows.cells.length + columns.length * MOST_GROWTH + (columns.at(-1)?.index ?? 0);
    const output = space.reserve(this.output, window + longestRow);
    for (let next = 0; next < rows.rowCount; ) {
      const first = next;
      const isRefused = this.cast(first, output, output + window) === CAST_REFUSED;
      const column = columns[space.machine.report(AT_FIELD)] as CastColumn;
      next = space.machine.report(CONSUMED);
      if (next > first) {
        const written = space.view(output, space.machine.report(PRODUCED) - output);
        const cells = isRefused ? written.subarray(0, written.lastIndexOf(ROW_END) + 1) : written;
        yield { cells, rowCount: next - first, placeOf: (index) => rows.placeOf(first + index) };
      }
      if (!isRefused || this.learnUnit(column, next)) continue;
      const error = this.refusal(column, rows, next++);
      if (!onError) throw error;
      onError(error);
    }
  }

  close(): void {
    this.space.close();
  }

  /** Runs the kernel, and writes for it the few numbers whose shortest text it cannot tell. */
  private cast(firstRow: number, output: number, enough: number): number {
    const { machine, kernels } = this.space;
    const { indexes, readings, columns } = this;
    const keepDigits = this.settings.keepDigits === true;
    for (let row = firstRow, index = 0, out = output; ; ) {
      const why = kernels.castRows(indexes, readings.at, columns.length, keepDigits, row, index, out, enough);
      if (why !== CAST_NEEDS_TEXT) return why;
      row = machine.report(CONSUMED);
      index = machine.report(AT_FIELD) + 1;
      // The tag is written already.
      out = machine.report(PRODUCED) + 1;
      const text = String(kernels.lastNumber());
      for (let at = 0; at < text.length; at++) machine.bytes[out++] = text.charCodeAt(at);
    }
  }

  /** Takes the unit of a refused amount as that of its column, if it is the column's first. */
  private learnUnit(column: CastColumn, row: number): boolean {
    if (column.type !== "amount" || column.unit !== undefined) return false;
    const unit = amountOf(this.space.textAt(row, column.index), this.settings.decimal)?.unit;
    if (!unit) return false;
    column.unit = unit;
    this.putReadings();
    return true;
  }

  private refusal(column: CastColumn, rows: Rows, row: number): ParseError {
    const text = this.space.textAt(row, column.index);
    const bad = { ...this.readingOf(column), text, column: column.key } as BadValue;
    const cells = this.space.rowAt(row).slice();
    const values = () => (this.settings.lacksFields ? undefined : toStrings(cells)[0]);
    const { field, key } = column;
    return new ParseError({ ...valueFault(bad), ...rows.placeOf(row), field, column: key, values });
  }

  private putReadings(): void {
    const readings = this.columns.map((column) => this.readingOf(column));
    putReadings(this.space.machine, readings, this.readings);
  }

  private readingOf({ type, guessed, unit }: CastColumn): ColumnReading {
    const { decimal, dates, nulls } = this.settings;
    return { type, guessed, unit, decimal, dates, nulls };
  }
}
