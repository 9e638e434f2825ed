import type { Rows } from "@procflow/csv-wasm/cells";
import { reviewAuto } from "@procflow/csv-wasm/internal";
import {
  KIND_NUMBER,
  KIND_TEXT,
  kindOfText,
  type Notation,
  numberOf,
  trimSpaces,
} from "@procflow/csv-wasm/values";
import { createNotice } from "@procflow/transforms/internal";
import { type Shape, slotsOf } from "../../plan/shape.js";
import { doubtMixed, notationOf } from "../../readings/other-tables.js";
import { Surveys } from "../../readings/surveys.js";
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
  private readonly notations: readonly Notation[];
  private readonly nulls: readonly ReadonlySet<string>[];
  private readonly isGuessed: readonly boolean[];
  private readonly needsRespelling: readonly boolean[];
  private readonly firstRows: Surveys;
  private readonly scratch = new ByteBuffer();

  constructor(
    private readonly shape: Shape,
    private readonly watchers: readonly ColumnWatcher[],
    private readonly services: FormatServices,
  ) {
    const own = services.notation ?? {};
    this.notations = shape.columns.map((column) => notationOf(column, own));
    this.nulls = this.notations.map(({ nulls }) => new Set(nulls?.map(trimSpaces) ?? [""]));
    this.isGuessed = shape.columns.map(({ slot }) => typeOfSlot(slot) === undefined);
    this.needsRespelling = this.notations.map(
      ({ decimal, nulls }, column) =>
        this.isGuessed[column] === true && (decimal !== undefined || nulls !== undefined),
    );
    this.firstRows = new Surveys(slotsOf(shape.columns), own);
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
    const columns = shape.columns.flatMap((column, index) => {
      const type = { [NUMBER]: "number", [BOOLEAN]: "boolean" }[watchers[index]?.guess ?? 0] ?? "string";
      return this.isGuessed[index] ? [{ index, name: column.key, type, column }] : [];
    });
    const remarks = columns.flatMap(({ column, type }) =>
      type === "number" ? doubtMixed(column, type) : [],
    );
    for (const [table, survey] of this.firstRows.byTable) {
      const related = columns.filter(({ column }) => column.slot.home?.table === table);
      const review = reviewAuto(survey, related, (table ?? shape).separator);
      for (const index of review.doubted) watchers[index]?.keepText();
      remarks.push(...review.remarks);
    }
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
      yield group.map((stored, column) =>
        isRespelled[column] ? this.respellColumn(column, stored) : stored,
      );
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
      if (this.respell(column, cells, start, end, scratch)) {
        watcher.see(scratch.bytes, 0, scratch.length, row);
        return;
      }
      watcher.keepText();
    }
    watcher.see(cells, start, end, row);
  }

  private respellColumn(column: number, { bytes, bounds, ids }: StoredColumn): StoredColumn {
    const cells = new ByteList();
    for (let cell = 0; cell < bounds.length - 1; cell++) {
      this.respell(column, bytes, bounds[cell] as number, bounds[cell + 1] as number, cells);
      cells.endItem();
    }
    return { bytes: cells.bytes, bounds: cells.bounds.subarray(0, bounds.length), ids };
  }

  /** Puts a cell in the plain notation, or returns false if it is text. */
  private respell(
    column: number,
    cells: Uint8Array,
    start: number,
    end: number,
    output: ByteBuffer,
  ): boolean {
    if (textStart(cells, start, end) > start) {
      output.putBytes(cells, start, end);
      return true;
    }
    const text = trimSpaces(textOf(cells, start, end));
    if (this.nulls[column]?.has(text)) return true;
    const decimal = this.notations[column]?.decimal;
    const kind = kindOfText(text, decimal);
    if (kind === KIND_TEXT || kind === 0) return false;
    output.putText(kind === KIND_NUMBER ? String(numberOf(text, decimal)) : text);
    return true;
  }
}
