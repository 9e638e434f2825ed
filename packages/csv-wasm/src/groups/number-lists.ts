import { newList, withRoom } from "../cells/lists.js";
import { OutOfRoomError } from "../cells/workspace.js";

// Each group's numbers lie in a chain of chunks, which grow from small to large. Chunks lie in pages.
//
//   chunk     numbers …   the address of the trailer of the chunk before, or 0   how many numbers it has room for
//                         └─────────────────────────── trailer ───────────────────────────────────────────────┘
const PAGE_BITS = 18;
const PAGE_MASK = 2 ** PAGE_BITS - 1;
/** Addresses are 32-bit integers. */
const MOST_PAGES = 2 ** (31 - PAGE_BITS) - 1;
const [SMALLEST_CHUNK, LARGEST_CHUNK, TRAILER] = [2, 1024, 2];

/** The pages that hold the chunks. Any number of lists may share them. */
export class Pages {
  readonly list: Float64Array[] = [];
  private free = 0;

  /** The address of room for `length` numbers within one page. */
  allocate(length: number): number {
    if ((this.free & PAGE_MASK) + length > PAGE_MASK) this.free = (this.free | PAGE_MASK) + 1;
    if (this.free >>> PAGE_BITS === this.list.length) {
      if (this.list.length === MOST_PAGES) throw new OutOfRoomError("There are too many numbers to keep.");
      this.list.push(newList(Float64Array, PAGE_MASK + 1));
    }
    this.free += length;
    return this.free - length;
  }

  /** Makes all pages free for new lists. */
  clear(): void {
    this.free = 0;
  }
}

/** A list of numbers for each group, outside WebAssembly memory. It takes little more than 8 bytes for each number. */
export class NumberLists {
  /** Two addresses for each group: that of its next number, and that of its last trailer. */
  private cursors = new Int32Array(0);

  constructor(private readonly pages: Pages) {}

  /** Adds each of `values` but NaN to the group that `ids` has for it. There are `groups` groups by now. */
  add(values: Float64Array, ids: Int32Array, groups: number): void {
    this.cursors = withRoom(this.cursors, groups * 2);
    const { cursors } = this;
    const { list } = this.pages;
    for (let index = 0; index < values.length; index++) {
      const value = values[index] as number;
      if (Number.isNaN(value)) continue;
      const cursor = (ids[index] as number) * 2;
      let at = cursors[cursor] as number;
      if (at === cursors[cursor + 1]) at = this.addChunk(cursor);
      (list[at >>> PAGE_BITS] as Float64Array)[at & PAGE_MASK] = value;
      cursors[cursor] = at + 1;
    }
  }

  /** How many numbers a group has. With `output`, they are copied there from `start` on, in no order. */
  gather(id: number, output?: Float64Array, start = 0): number {
    let count = 0;
    let trailer = this.cursors[id * 2 + 1] ?? 0;
    for (let unused = trailer - (this.cursors[id * 2] ?? 0); trailer !== 0; unused = 0) {
      const page = this.pages.list[trailer >>> PAGE_BITS] as Float64Array;
      const end = trailer & PAGE_MASK;
      const room = page[end + 1] as number;
      if (output && room > 32) output.set(page.subarray(end - room, end - unused), start + count);
      else if (output)
        for (let index = 0; index < room - unused; index++)
          output[start + count + index] = page[end - room + index] as number;
      count += room - unused;
      trailer = page[end] as number;
    }
    return count;
  }

  /** Forgets all numbers. The pages are for their owner to clear. */
  clear(): void {
    this.cursors.fill(0);
  }

  private addChunk(cursor: number): number {
    const { pages } = this;
    const before = this.cursors[cursor + 1] as number;
    const last =
      before === 0
        ? 0
        : ((pages.list[before >>> PAGE_BITS] as Float64Array)[(before & PAGE_MASK) + 1] as number);
    const room = Math.min(Math.max(last * 2, SMALLEST_CHUNK), LARGEST_CHUNK);
    const at = pages.allocate(room + TRAILER);
    const page = pages.list[at >>> PAGE_BITS] as Float64Array;
    page[(at & PAGE_MASK) + room] = before;
    page[(at & PAGE_MASK) + room + 1] = room;
    this.cursors[cursor + 1] = at + room;
    return at;
  }
}
