import { Region } from "../machine.js";
import { NormalForm } from "./normal-form.js";
import type { KeyTypes } from "./value-form.js";
import type { Span, Workspace } from "./workspace.js";

/** Keys one after another, and the offset of each. */
class KeyList {
  readonly keys = new Region();
  readonly bounds = new Region();
}

/**
 * Numbers keys, which are rows of cells, from 0 in order of first sight. assembly/cells/keys.ts has the layout.
 * Keys that differ only in their tags or their Unicode normal form are equal. So are the spellings of one value, in a
 * column that `types` gives a type.
 */
export class KeyTable {
  size = 0;
  private readonly normal = new KeyList();
  /** The keys as they were first seen. It becomes a list of its own once a key is not in its normal form. */
  private spelled = this.normal;
  private readonly form: NormalForm;
  private readonly ids = new Region();
  private slots = new Region();
  private slotCount = 0;

  constructor(
    private readonly space: Workspace,
    types?: KeyTypes,
  ) {
    this.form = new NormalForm(space, types);
    space.reserve(this.normal.keys, 0);
    const bounds = space.reserve(this.normal.bounds, 4);
    space.machine.words[bounds / 4] = 0;
    this.makeSlots(1);
  }

  /** Adds those of `count` keys that are new. Returns the address of the number of each, valid until the next call. */
  add(cells: Span, count: number): number {
    const { space, normal, size } = this;
    const span = this.form.of(cells);
    if (span !== cells && this.spelled === normal) this.spelled = this.copyKeys();
    const { spelled } = this;
    this.makeSlots(size + count);
    this.makeRoom(normal, span.length, count);
    if (spelled !== normal) this.makeRoom(spelled, cells.length, count);
    const ids = space.reserve(this.ids, count * 4);
    const { kernels } = space;
    const [keys, bounds, mask] = [normal.keys.at, normal.bounds.at, this.slotCount - 1];
    this.size = kernels.addKeys(span.at, span.at + span.length, ids, keys, bounds, this.slots.at, mask, size);
    if (spelled !== normal && this.size > size)
      kernels.keepSpellings(cells.at, cells.at + cells.length, ids, spelled.keys.at, spelled.bounds.at, size);
    return ids;
  }

  /** The same without adding: a new key gets NO_KEY. */
  find(cells: Span, count: number): number {
    const { space, slots } = this;
    const { keys, bounds } = this.normal;
    const { at, length } = this.form.of(cells);
    const ids = space.reserve(this.ids, count * 4);
    space.kernels.findKeys(at, at + length, ids, keys.at, bounds.at, slots.at, this.slotCount - 1);
    return ids;
  }

  /** Where a key starts, and the one before it ends, in `cells()`. */
  bound(id: number): number {
    return this.boundIn(this.spelled, id);
  }

  /** A view of all the keys, as they were first seen. */
  cells(): Uint8Array<ArrayBuffer> {
    return this.space.view(this.spelled.keys.at, this.bound(this.size));
  }

  clear(): void {
    this.size = 0;
    this.space.view(this.slots.at, this.slotCount * 8).fill(0);
  }

  private boundIn({ bounds }: KeyList, id: number): number {
    return this.space.machine.words[(bounds.at >> 2) + id] as number;
  }

  private makeRoom(list: KeyList, bytes: number, count: number): void {
    this.space.reserve(list.keys, this.boundIn(list, this.size) + bytes, true);
    this.space.reserve(list.bounds, (this.size + count + 1) * 4, true);
  }

  private copyKeys(): KeyList {
    const { space, normal } = this;
    const list = new KeyList();
    space.put(this.cells().slice(), list.keys);
    space.put(space.view(normal.bounds.at, (this.size + 1) * 4).slice(), list.bounds);
    return list;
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
