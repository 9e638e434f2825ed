import { Region } from "../machine.js";
import type { Span, Workspace } from "./workspace.js";

/** Numbers keys, which are rows of cells, from 0 in order of first sight. assembly/cells/keys.ts has the layout. */
export class KeyTable {
  size = 0;
  private readonly keys = new Region();
  private readonly bounds = new Region();
  private readonly ids = new Region();
  private slots = new Region();
  private slotCount = 0;

  constructor(private readonly space: Workspace) {
    space.reserve(this.keys, 0);
    const bounds = space.reserve(this.bounds, 4);
    space.machine.words[bounds / 4] = 0;
    this.makeSlots(1);
  }

  /** Adds those of `count` keys that are new. Returns the address of the number of each, valid until the next call. */
  add({ at, length }: Span, count: number): number {
    const { space } = this;
    this.makeSlots(this.size + count);
    const keys = space.reserve(this.keys, this.bound(this.size) + length, true);
    const bounds = space.reserve(this.bounds, (this.size + count + 1) * 4, true);
    const ids = space.reserve(this.ids, count * 4);
    this.size = space.kernels.addKeys(
      at,
      at + length,
      ids,
      keys,
      bounds,
      this.slots.at,
      this.slotCount - 1,
      this.size,
    );
    return ids;
  }

  /** The same without adding: a new key gets NO_KEY. */
  find({ at, length }: Span, count: number): number {
    const { space, keys, bounds, slots } = this;
    const ids = space.reserve(this.ids, count * 4);
    space.kernels.findKeys(at, at + length, ids, keys.at, bounds.at, slots.at, this.slotCount - 1);
    return ids;
  }

  /** Where a key starts, and the one before it ends, in `cells()`. */
  bound(id: number): number {
    return this.space.machine.words[(this.bounds.at >> 2) + id] as number;
  }

  /** A view of all the keys. */
  cells(): Uint8Array<ArrayBuffer> {
    return this.space.view(this.keys.at, this.bound(this.size));
  }

  clear(): void {
    this.size = 0;
    this.space.view(this.slots.at, this.slotCount * 8).fill(0);
  }

  /** At most half of the slots are ever taken. */
  private makeSlots(keys: number): void {
    if (keys * 2 <= this.slotCount) return;
    const { space } = this;
    const count = 2 ** Math.ceil(Math.log2(keys * 2));
    const slots = new Region();
    space.view(space.reserve(slots, count * 8), count * 8).fill(0);
    space.kernels.moveSlots(this.slots.at, this.slotCount, slots.at, count - 1);
    [this.slots, this.slotCount] = [slots, count];
  }
}
