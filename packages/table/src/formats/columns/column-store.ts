import { type Rows, type Spill, WideRowError } from "@procflow/csv-wasm/cells";
import { FIELD_END, NO_FIELDS, ROW_END } from "@procflow/csv-wasm/internal";
import { ByteBuffer } from "./byte-buffer.js";
import { DistinctCells } from "./distinct-cells.js";
import { textStart } from "./kinds.js";

/** A group ends at the first of these limits. The one on rows lets a cell's number fit in 16 bits. */
const GROUP_ROWS = 65_000;
const GROUP_CELLS = 2 ** 22;
const GROUP_BYTES = 2 ** 24;
/** A writer keeps a description of each column of each group, so a very wide table gets larger groups. */
const FEWEST_ROWS = 250;
const FEWEST_COLUMN_BYTES = 1000;
const SPILL_BYTES = 2 ** 20;

/** One column of a group of rows: its distinct cells, and for each row the number of its cell. */
export interface StoredColumn {
  readonly bytes: Uint8Array;
  /** Cell `n` lies between `bounds[n]` and `bounds[n + 1]`. Cell 0 stands for the one that a short row lacks. */
  readonly bounds: Int32Array;
  readonly ids: Uint16Array;
}

/** Sees a cell that is new to its column in the current group. `row` is counted from 0. */
export type CellWatcher = (
  column: number,
  cells: Uint8Array,
  start: number,
  end: number,
  row: number,
) => void;

/**
 * Keeps a whole table by columns, for the formats that must know each column's type before they write a row.
 * A repeated value is kept, looked at and converted only once in each group. Full groups go to a spill.
 */
export class ColumnStore {
  rowCount = 0;
  private readonly columns: DistinctCells[];
  private readonly groupRows: number;
  private readonly groupBytes: number;
  /** The numbers of the current group's cells, a column after a column. */
  private readonly ids: Uint16Array;
  private heldRows = 0;
  private heldBytes = 0;
  private spill: Spill | undefined = undefined;
  private readonly spilled: { size: number; rowCount: number }[] = [];

  constructor(
    width: number,
    private readonly createSpill: () => Spill,
    private readonly watch: CellWatcher,
  ) {
    this.columns = Array.from({ length: width }, () => new DistinctCells());
    this.groupRows = Math.min(GROUP_ROWS, Math.max(FEWEST_ROWS, Math.ceil(GROUP_CELLS / width)));
    this.groupBytes = Math.max(GROUP_BYTES, width * FEWEST_COLUMN_BYTES);
    this.ids = new Uint16Array(this.groupRows * width);
  }

  /** Throws a `WideRowError` for a value past the last column. */
  add(rows: Rows): void {
    for (let row = 0, at = 0; row < rows.rowCount; row++) {
      if (this.heldRows === this.groupRows || this.heldBytes >= this.groupBytes) this.spillGroup();
      at = this.addRow(rows.cells, at);
      if (at < 0) throw new WideRowError(rows.placeOf(row));
      this.heldRows++;
      this.rowCount++;
    }
  }

  /** The groups in their order, as often as needed. Each is valid until the next is asked for. */
  *groups(): Generator<StoredColumn[]> {
    const buffer = new Uint8Array(this.spilled.reduce((largest, { size }) => Math.max(largest, size), 0));
    let position = 0;
    for (const { size, rowCount } of this.spilled) {
      this.spill?.read(buffer.subarray(0, size), position);
      position += size;
      yield unpack(buffer.buffer, this.columns.length, rowCount);
    }
    if (this.heldRows > 0) yield this.columns.map((_, column) => this.held(column));
  }

  /** Returns where the next row starts, or -1 if this one is too wide. */
  private addRow(cells: Uint8Array, first: number): number {
    const { columns, ids, groupRows, heldRows } = this;
    if (cells[first] === NO_FIELDS) return first + 2;
    let at = first;
    for (let column = 0; ; column++) {
      const start = at;
      let hash = 0x811c9dc5 | 0;
      let byte = cells[at] as number;
      for (; byte < FIELD_END; byte = cells[++at] as number) hash = Math.imul(hash ^ byte, 0x01000193);
      if (column < columns.length) {
        const distinct = columns[column] as DistinctCells;
        const known = distinct.count;
        const id = distinct.numberOf(cells, start, at, hash);
        ids[column * groupRows + heldRows] = id;
        if (id === known) {
          this.heldBytes += at - start + 4;
          this.watch(column, cells, start, at, this.rowCount);
        }
      } else if (textStart(cells, start, at) < at) return -1;
      at++;
      if (byte === ROW_END) return at;
    }
  }

  private held(column: number): StoredColumn {
    const { bytes, bounds, length, count } = this.columns[column] as DistinctCells;
    const first = column * this.groupRows;
    return {
      bytes: bytes.subarray(0, length),
      bounds: bounds.subarray(0, count + 1),
      ids: this.ids.subarray(first, first + this.heldRows),
    };
  }

  /** For each column it writes the count of bounds, the bounds, the ids and the bytes, padded to whole words. */
  private spillGroup(): void {
    this.spill ??= this.createSpill();
    const pending = new ByteBuffer();
    let size = 0;
    for (const [column, distinct] of this.columns.entries()) {
      const { bytes, bounds, ids } = this.held(column);
      pending.putInt32(bounds.length);
      for (const part of [bounds, ids, bytes]) {
        pending.putBytes(new Uint8Array(part.buffer, part.byteOffset, part.byteLength));
      }
      while (pending.length % 4 !== 0) pending.putByte(0);
      distinct.clear();
      if (pending.length < SPILL_BYTES && column < this.columns.length - 1) continue;
      size += pending.length;
      this.spill.append(pending.take());
    }
    this.spilled.push({ size, rowCount: this.heldRows });
    this.ids.fill(0);
    this.heldRows = 0;
    this.heldBytes = 0;
  }
}

function unpack(buffer: ArrayBuffer, width: number, rowCount: number): StoredColumn[] {
  let at = 0;
  return Array.from({ length: width }, () => {
    const bounds = new Int32Array(buffer, at + 4, new Int32Array(buffer, at, 1)[0]);
    const ids = new Uint16Array(buffer, bounds.byteOffset + bounds.byteLength, rowCount);
    const bytes = new Uint8Array(buffer, ids.byteOffset + ids.byteLength, bounds.at(-1));
    at = Math.ceil((bytes.byteOffset + bytes.length) / 4) * 4;
    return { bytes, bounds, ids };
  });
}
