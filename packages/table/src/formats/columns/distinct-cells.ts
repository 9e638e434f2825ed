import { ByteList } from "./byte-list.js";

/** The number of the cell that a short row lacks. Its item is empty. */
export const ABSENT = 0;

/** The distinct cells of one column, without their ends. It holds at most 65,535 besides `ABSENT`. */
export class DistinctCells extends ByteList {
  /** A hash table with open addressing. A slot has 16 bits of a cell's hash above its number, or is 0. */
  private slots = new Int32Array(16);

  constructor() {
    super();
    this.endItem();
  }

  /** The number of a cell, which is added if it is new. Equal cells must come with an equal `hash`. */
  numberOf(cells: Uint8Array, start: number, end: number, hash: number): number {
    const { slots, bounds, bytes } = this;
    const mark = Math.imul(hash ^ (hash >>> 15), 0x9e3779b1) & 0xffff0000;
    const mask = slots.length - 1;
    let index = (mark >>> 15) & mask;
    for (; slots[index] !== 0; index = (index + 1) & mask) {
      const slot = slots[index] as number;
      if ((slot & 0xffff0000) !== mark) continue;
      let known = bounds[slot & 0xffff] as number;
      if ((bounds[(slot & 0xffff) + 1] as number) - known !== end - start) continue;
      let at = start;
      while (at < end && cells[at] === bytes[known++]) at++;
      if (at === end) return slot & 0xffff;
    }
    slots[index] = mark | this.count;
    this.putBytes(cells, start, end);
    this.endItem();
    if (this.count * 2 > slots.length) this.grow();
    return this.count - 1;
  }

  override clear(): void {
    super.clear();
    this.endItem();
    this.slots.fill(0);
  }

  private grow(): void {
    const slots = new Int32Array(this.slots.length * 2);
    const mask = slots.length - 1;
    for (const slot of this.slots) {
      if (slot === 0) continue;
      let index = ((slot & 0xffff0000) >>> 15) & mask;
      while (slots[index] !== 0) index = (index + 1) & mask;
      slots[index] = slot;
    }
    this.slots = slots;
  }
}
