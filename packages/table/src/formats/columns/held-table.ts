import type { Rows } from "@procflow/csv-wasm/cells";
import { reviewAuto, Survey } from "@procflow/csv-wasm/internal";
import {
  KIND_NUMBER,
  KIND_TEXT,
  kindOfText,
  type Notation,
  numberOf,
  trimSpaces,
} from "@procflow/csv-wasm/values";
import { createNotice } from "@procflow/transforms/internal";
import type { Shape } from "../../plan/shape.js";
import type { FormatServices } from "../format.js";
import { ByteBuffer, textOf } from "./byte-buffer.js";
import { ByteList } from "./byte-list.js";
import { ColumnStore, type StoredColumn } from "./column-store.js";
import { BOOLEAN, NUMBER, TEXT, textStart, typeOfSlot } from "./kinds.js";

/** What a writer learns of one column, from which it chooses the column's type. */
export interface ColumnWatcher {
  /** The kinds that the cells of delimited text have been taken for, joined with OR. */
  readonly guess: number;
  /** Sees each distinct cell at least once. `row` is counted from 0. */
  see(cells: Uint8Array, start: number, end: number, row: number): void;
  /** Says that the cells of delimited text are text, whatever they look like. */
  keepText(): void;
}

/**
 * All rows of a table that is being written. Columns of delimited text get their types as by "auto", but from every
 * row. The writer sees their numbers with a decimal point and their nulls as empty, whatever the input's notation.
 */
export class HeldTable {
  private readonly store: ColumnStore;
  private readonly notation: Notation;
  private readonly nulls: ReadonlySet<string>;
  private readonly isGuessed: readonly boolean[];
  private readonly needsRespelling: readonly boolean[];
  private readonly firstRows: Survey;
  private readonly scratch = new ByteBuffer();

  constructor(
    private readonly shape: Shape,
    private readonly watchers: readonly ColumnWatcher[],
    private readonly services: FormatServices,
  ) {
    this.notation = services.notation ?? {};
    const { decimal, nulls } = this.notation;
    this.nulls = new Set(nulls?.map(trimSpaces) ?? [""]);
    this.isGuessed = shape.columns.map(({ slot }) => typeOfSlot(slot) === undefined);
    this.needsRespelling = this.isGuessed.map((is) => is && (decimal !== undefined || nulls !== undefined));
    this.firstRows = new Survey(watchers.length, this.notation);
    this.store = new ColumnStore(watchers.length, () => services.createSpill(), this.see.bind(this));
  }

  get rowCount(): number {
    return this.store.rowCount;
  }

  add(rows: Rows): void {
    this.store.add(rows);
    this.firstRows.add(rows);
  }

  /** Call it after the last row. Numbers that have a second reading stay text, and it tells which options read them. */
  reviewGuesses(): void {
    const { shape, watchers } = this;
    const columns = shape.columns.flatMap(({ key }, index) => {
      const type = { [NUMBER]: "number", [BOOLEAN]: "boolean" }[watchers[index]?.guess ?? 0] ?? "string";
      return this.isGuessed[index] ? [{ index, name: key, type }] : [];
    });
    const { doubted, remarks } = reviewAuto(this.firstRows, columns, shape.separator);
    for (const index of doubted) watchers[index]?.keepText();
    for (const { kind, code, wording } of remarks) {
      this.services.tell(createNotice(kind, code, shape.headerLine ?? 1, wording));
    }
  }

  /** The groups of rows in their order, as often as needed. Each is valid until the next is asked for. */
  *groups(): Generator<StoredColumn[]> {
    const isRespelled = this.watchers.map(
      ({ guess }, column) => this.needsRespelling[column] && (guess === NUMBER || guess === BOOLEAN),
    );
    for (const group of this.store.groups()) {
      yield group.map((stored, column) => (isRespelled[column] ? this.respellColumn(stored) : stored));
    }
  }

  close(): void {
    this.firstRows.close();
  }

  private see(column: number, cells: Uint8Array, start: number, end: number, row: number): void {
    const watcher = this.watchers[column] as ColumnWatcher;
    if (this.needsRespelling[column] && !(watcher.guess & TEXT)) {
      const { scratch } = this;
      scratch.length = 0;
      if (this.respell(cells, start, end, scratch)) {
        watcher.see(scratch.bytes, 0, scratch.length, row);
        return;
      }
      watcher.keepText();
    }
    watcher.see(cells, start, end, row);
  }

  private respellColumn({ bytes, bounds, ids }: StoredColumn): StoredColumn {
    const cells = new ByteList();
    for (let cell = 0; cell < bounds.length - 1; cell++) {
      this.respell(bytes, bounds[cell] as number, bounds[cell + 1] as number, cells);
      cells.endItem();
    }
    return { bytes: cells.bytes, bounds: cells.bounds.subarray(0, bounds.length), ids };
  }

  /** Puts a cell in the plain notation, or returns false if it is text. */
  private respell(cells: Uint8Array, start: number, end: number, output: ByteBuffer): boolean {
    if (textStart(cells, start, end) > start) {
      output.putBytes(cells, start, end);
      return true;
    }
    const text = trimSpaces(textOf(cells, start, end));
    if (this.nulls.has(text)) return true;
    const kind = kindOfText(text, this.notation.decimal);
    if (kind === KIND_TEXT || kind === 0) return false;
    output.putText(kind === KIND_NUMBER ? String(numberOf(text, this.notation.decimal)) : text);
    return true;
  }
}
