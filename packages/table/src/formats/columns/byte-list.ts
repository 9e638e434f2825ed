import { ByteBuffer } from "./byte-buffer.js";

/** Short runs of bytes, one after another and numbered from 0. Put an item's bytes, and then call `endItem`. */
export class ByteList extends ByteBuffer {
  /** Item `n` lies between `bounds[n]` and `bounds[n + 1]`. */
  bounds = new Int32Array(8);
  count = 0;
  longest = 0;

  endItem(): void {
    if (this.count + 2 > this.bounds.length) {
      const bounds = new Int32Array(this.bounds.length * 4);
      bounds.set(this.bounds);
      this.bounds = bounds;
    }
    this.longest = Math.max(this.longest, this.length - (this.bounds[this.count] as number));
    this.bounds[++this.count] = this.length;
  }

  startOf(item: number): number {
    return this.bounds[item] as number;
  }

  endOf(item: number): number {
    return this.bounds[item + 1] as number;
  }

  clear(): void {
    this.length = 0;
    this.count = 0;
    this.longest = 0;
  }
}
