import { BIN_BYTES, TEXT_LENGTH, TEXT_START } from "../../assembly/cells/contract.js";
import { COUNTS, FIGURE_BYTES, FIGURE_HEAP, FIGURE_VALUE, SUMS } from "../../assembly/groups/contract.js";
import type { CellOutput } from "../cells/cell-output.js";
import type { Groups } from "../cells/groups.js";
import type { Misfits } from "../cells/misfits.js";
import type { Rows } from "../cells/rows.js";
import { TallyStore } from "../cells/tally-store.js";
import type { Workspace } from "../cells/workspace.js";
import { Region } from "../machine.js";
import type { StoreArguments } from "./kernels.js";

/** Besides twice its length, the most of the heap that one value takes. */
const HEAP_PER_VALUE = BIN_BYTES;
const KEY_SHARE_IN_MERGES = 0.75;

/** One figure that every group has. */
export interface Figure {
  /** One of the kinds in assembly/groups/contract.ts. */
  kind: number;
  column: number;
  /** The address of its reading. */
  reading: number;
  misfits: Misfits;
}

/** The state of `Figures`, as plain data. */
export interface FigureData {
  figures: Uint8Array;
  heap: Uint8Array;
}

/** The counts, sums and kept cells of all groups, whose size does not grow with the number of rows. */
export class Figures {
  private readonly list: Figure[] = [];
  private readonly store: TallyStore;
  private readonly scratch = new Region();

  constructor(
    private readonly space: Workspace,
    private readonly groups: Groups,
  ) {
    this.store = new TallyStore(space);
  }

  /** Returns the index of the new figure. All must come before the first row. */
  define(figure: Figure): number {
    return this.list.push(figure) - 1;
  }

  /** Adds `rows`, which are held, to the groups at `ids`. */
  add(ids: number, rows: Rows): void {
    const { space, store } = this;
    const { kernels } = space;
    const most = rows.cells.length * 2 + rows.rowCount * HEAP_PER_VALUE;
    for (const [index, { kind, column, reading, misfits }] of this.list.entries()) {
      const scratch = space.reserve(this.scratch, rows.cells.length + 8);
      this.makeRoom(most);
      const place = this.placeOf(index);
      if (kind === COUNTS) {
        kernels.countColumn(column, reading, ids, place[0], place[1]);
        continue;
      }
      store.heapUsed =
        kind === SUMS
          ? kernels.sumColumn(column, reading, ids, ...place)
          : kernels.pickColumn(kind, column, reading, ids, ...place, scratch);
      misfits.note(space, rows);
    }
  }

  /** Gives the figures so far, and starts again. Call it before the groups are taken. */
  take(): FigureData {
    const { space, store } = this;
    this.makeRoom(0);
    const figures = space.view(store.tallies, this.groups.size * this.stride).slice();
    const heap = space.view(store.heap, store.heapUsed).slice();
    store.clear();
    return { figures, heap };
  }

  /** Adds the figures of the next part of the input to the `count` groups at `ids`. */
  merge({ figures, heap }: FigureData, ids: number, count: number): void {
    const { space, store } = this;
    const others = space.put(figures).at;
    const otherHeap = space.put(heap, this.scratch).at;
    // A large store takes its final share of the memory by the ratio of figures to keys. The part's keys have been
    // added and its heap has not, and its whole heap must fit at once. So the keys count for less here.
    const used = this.groups.size * this.stride + store.heapUsed;
    this.makeRoom(heap.length, (KEY_SHARE_IN_MERGES * used) / (used + heap.length));
    for (const [index, { kind, reading }] of this.list.entries()) {
      const part = [others + index * FIGURE_BYTES, otherHeap, count, ids, ...this.placeOf(index)] as const;
      store.heapUsed =
        kind <= SUMS ? space.kernels.mergeSums(...part) : space.kernels.mergePicks(kind, reading, ...part);
    }
  }

  /** A view of the figures, which is valid until the workspace is used again. */
  view(): FigureView {
    this.makeRoom(0);
    return new FigureView(this.space, this.store, this.stride);
  }

  private get stride(): number {
    return this.list.length * FIGURE_BYTES;
  }

  private placeOf(index: number): StoreArguments {
    const { store } = this;
    return [store.tallies + index * FIGURE_BYTES, this.stride, store.heap, store.heapUsed];
  }

  private makeRoom(heapBytes: number, keyShare = 1): void {
    this.store.makeRoom(this.groups.size * this.stride, heapBytes, this.groups.room * keyShare);
  }
}

/** Reads the figure at an index of a group. */
export class FigureView {
  readonly heap: DataView;
  private readonly heapBytes: Uint8Array;
  private readonly figures: DataView;

  constructor(
    { machine }: Workspace,
    store: TallyStore,
    private readonly stride: number,
  ) {
    this.figures = new DataView(machine.bytes.buffer, store.tallies);
    this.heap = new DataView(machine.bytes.buffer, store.heap);
    this.heapBytes = machine.bytes.subarray(store.heap);
  }

  numberOf(id: number, index: number): number {
    return this.figures.getFloat64(id * this.stride + index * FIGURE_BYTES + FIGURE_VALUE, true);
  }

  /** Where the heap has its first bin or its text, or 0. */
  offsetOf(id: number, index: number): number {
    return this.figures.getUint32(id * this.stride + index * FIGURE_BYTES + FIGURE_HEAP, true);
  }

  /** Adds the kept cell or a null. A kept row has an end of its own, which `cut` leaves out. */
  writeKept(output: CellOutput, id: number, index: number, cut = 0): void {
    const offset = this.offsetOf(id, index);
    if (offset === 0) output.addNumber(null);
    else {
      const start = offset + TEXT_START;
      output.addCells(this.heapBytes, start, start + this.heap.getUint32(offset + TEXT_LENGTH, true) - cut);
    }
  }
}
