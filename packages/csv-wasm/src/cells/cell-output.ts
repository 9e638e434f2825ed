import { FIELD_END, ROW_END, TAG_BIGINT, TAG_NULL, TAG_NUMBER } from "../../assembly/contract.js";
import { OUTPUT_WINDOW } from "../write/encoder.js";
import { withRoom } from "./lists.js";
import type { Cells } from "./rows.js";

const ZERO = 0x30;
/** Up to this length a loop copies faster than a view can be made. */
const SHORT_BYTES = 48;

/** Puts rows together from cells that exist already, and from numbers. */
export class CellOutput {
  private bytes = new Uint8Array(1024);
  private length = 0;
  private rowCount = 0;

  /** Whether enough rows wait to make a batch. */
  get isFull(): boolean {
    return this.length >= OUTPUT_WINDOW;
  }

  /** Adds the fields in [start, end), which leaves out the end of the last one. */
  addCells(source: Uint8Array, start: number, end: number): void {
    const bytes = this.makeRoom(end - start + 1);
    let { length } = this;
    if (end - start > SHORT_BYTES) {
      bytes.set(source.subarray(start, end), length);
      length += end - start;
    } else for (let at = start; at < end; at++) bytes[length++] = source[at] as number;
    bytes[length] = FIELD_END;
    this.length = length + 1;
  }

  /** Adds a whole number from 0 up, by default with the tag of a number. */
  addCount(count: number, isTagged = true): void {
    const bytes = this.makeRoom(18);
    if (isTagged) bytes[this.length++] = TAG_NUMBER;
    const start = this.length;
    let end = start + 1;
    for (let power = 10; power <= count; power *= 10) end++;
    for (let at = end - 1, rest = count; at >= start; at--, rest = Math.floor(rest / 10))
      bytes[at] = ZERO + (rest % 10);
    bytes[end] = FIELD_END;
    this.length = end + 1;
  }

  /** With `isDouble`, a bigint gets the tag of a number. */
  addNumber(value: number | bigint | null, isDouble = false): void {
    if (value === null) this.addAscii(TAG_NULL, "");
    else if (typeof value === "bigint") this.addAscii(isDouble ? TAG_NUMBER : TAG_BIGINT, String(value));
    else if (value >= 0 && value === (value | 0)) this.addCount(value);
    else if (!Number.isFinite(value)) this.addAscii(0, String(value));
    // JavaScript fills a long integer up with zeros, and no step would read that back as a number.
    else
      this.addAscii(
        TAG_NUMBER,
        Math.abs(value) > Number.MAX_SAFE_INTEGER ? value.toExponential() : String(value),
      );
  }

  /** Adds a field with this tag, or with none for 0. */
  addAscii(tag: number, text: string): void {
    const bytes = this.makeRoom(text.length + 2);
    let { length } = this;
    if (tag !== 0) bytes[length++] = tag;
    for (let at = 0; at < text.length; at++) bytes[length++] = text.charCodeAt(at);
    bytes[length] = FIELD_END;
    this.length = length + 1;
  }

  /** Ends a row, which must have a field. */
  endRow(): void {
    this.bytes[this.length - 1] = ROW_END;
    this.rowCount++;
  }

  /** The rows since the last call, as a view that is valid until the next field is added. */
  take(): Cells {
    const rows = { cells: this.bytes.subarray(0, this.length), rowCount: this.rowCount };
    this.length = this.rowCount = 0;
    return rows;
  }

  /** Makes `count` rows in batches. `addFields` adds the fields of one, or returns false to leave it out. */
  *rows(count: number, addFields: (index: number) => unknown): Generator<Cells> {
    for (let next = 0; next < count; ) {
      next = this.fill(next, count, addFields);
      if (this.rowCount > 0) yield this.take();
    }
  }

  private fill(first: number, count: number, addFields: (index: number) => unknown): number {
    let index = first;
    for (; index < count && !this.isFull; index++) if (addFields(index) !== false) this.endRow();
    return index;
  }

  private makeRoom(more: number): Uint8Array {
    if (this.length + more > this.bytes.length) this.bytes = withRoom(this.bytes, this.length + more);
    return this.bytes;
  }
}
