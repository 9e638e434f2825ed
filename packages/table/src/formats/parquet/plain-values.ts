import type { Statistics } from "hyparquet";
import { textOf } from "../columns/byte-buffer.js";
import { ByteList } from "../columns/byte-list.js";
import type { StoredColumn } from "../columns/column-store.js";
import { ABSENT } from "../columns/distinct-cells.js";
import { DATE, kindOfCell, NULL, TEXT, textStart } from "../columns/kinds.js";
import { putUnescaped } from "./byte-values.js";
import { BINARY_TYPE, type ColumnType, JSON_TYPE } from "./column-types.js";

/** In `indexes`, a cell that has no value. */
export const NO_VALUE = -1;

type Value = ReturnType<Required<ColumnType>["parse"]>;

/** The distinct values of one column in one row group, each in Parquet's plain encoding. A boolean is a byte. */
export class PlainValues extends ByteList {
  /** For each distinct cell, the number of its value. */
  indexes = new Int32Array(0);
  /** The lowest and highest value, with which other programs skip row groups. */
  range: Pick<Statistics, "min_value" | "max_value"> = {};

  load(column: StoredColumn, type: ColumnType): void {
    this.clear();
    this.indexes = new Int32Array(column.bounds.length - 1).fill(NO_VALUE);
    this.range = {};
    if (type.parse) this.loadParsed(column, type.element, type.parse);
    else this.loadTexts(column, type);
  }

  private loadParsed(
    { bytes, bounds }: StoredColumn,
    element: ColumnType["element"],
    parse: Required<ColumnType>["parse"],
  ): void {
    let lowest: Value | undefined;
    let highest: Value | undefined;
    let hasNaN = false;
    for (let cell = ABSENT + 1; cell < this.indexes.length; cell++) {
      const end = bounds[cell + 1] as number;
      const start = textStart(bytes, bounds[cell] as number, end);
      if (isBlank(bytes, start, end)) continue;
      const value = parse(bytes, start, end);
      if (lowest === undefined || value < lowest) lowest = value;
      if (highest === undefined || value > highest) highest = value;
      hasNaN ||= Number.isNaN(value);
      this.putValue(value, element);
      this.endValue(cell);
    }
    if (hasNaN || element.logical_type?.type === "UUID") return;
    // The standard asks for both zeros of a float to lie within the range.
    this.range = { min_value: lowest === 0 ? -0 : lowest, max_value: highest === 0 ? 0 : highest };
  }

  private putValue(value: Value, { type, type_length: size = 8 }: ColumnType["element"]): void {
    this.reserve(size);
    const { view, length } = this;
    if (type === "BOOLEAN") this.putByte(value ? 1 : 0);
    else if (type === "INT32") this.putInt32(value as number);
    else if (type === "FLOAT") {
      view.setFloat32(length, value as number, true);
      this.length += 4;
    } else {
      if (type === "DOUBLE") view.setFloat64(length, value as number, true);
      else if (type === "INT64") view.setBigInt64(length, value as bigint, true);
      else {
        for (let at = size, rest = value as bigint; at > 0; rest >>= 8n) {
          view.setUint8(length + --at, Number(rest & 0xffn));
        }
      }
      this.length += size;
    }
  }

  private loadTexts({ bytes, bounds }: StoredColumn, type: ColumnType): void {
    const isJson = type === JSON_TYPE;
    let lowest = 0;
    let highest = 0;
    for (let cell = ABSENT + 1; cell < this.indexes.length; cell++) {
      const end = bounds[cell + 1] as number;
      const kind = kindOfCell(bytes, bounds[cell] as number, end, "string");
      if (kind === NULL) continue;
      const start = textStart(bytes, bounds[cell] as number, end);
      const at = this.length;
      this.putInt32(0);
      if (isJson && (kind === TEXT || kind === DATE)) this.putText(JSON.stringify(textOf(bytes, start, end)));
      else if (type === BINARY_TYPE) putUnescaped(this, bytes, start, end);
      else this.putBytes(bytes, start, end);
      this.view.setInt32(at, this.length - at - 4, true);
      this.endValue(cell);
      if (this.compare(this.count - 1, lowest) < 0) lowest = this.count - 1;
      else if (this.compare(this.count - 1, highest) > 0) highest = this.count - 1;
    }
    if (this.count > 0 && !isJson)
      this.range = { min_value: this.bound(lowest), max_value: this.bound(highest) };
  }

  private endValue(cell: number): void {
    this.indexes[cell] = this.count;
    this.endItem();
  }

  private compare(one: number, other: number): number {
    const { bytes } = this;
    const [oneEnd, otherEnd] = [this.endOf(one), this.endOf(other)];
    let a = this.startOf(one) + 4;
    let b = this.startOf(other) + 4;
    for (; a < oneEnd && b < otherEnd; a++, b++) {
      if (bytes[a] !== bytes[b]) return (bytes[a] as number) - (bytes[b] as number);
    }
    return oneEnd - a - (otherEnd - b);
  }

  /** A copy of a text for the footer, which keeps only its start and knows how to round that. */
  private bound(item: number): Uint8Array {
    const start = this.startOf(item) + 4;
    return this.bytes.slice(start, Math.min(this.endOf(item), start + 128));
  }
}

function isBlank(bytes: Uint8Array, start: number, end: number): boolean {
  for (let at = start; at < end; at++) if ((bytes[at] as number) > 0x20) return false;
  return true;
}
