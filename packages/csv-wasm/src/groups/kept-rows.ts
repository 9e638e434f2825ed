import { FIGURE_BYTES } from "../../assembly/groups/contract.js";
import { CellOutput } from "../cells/cell-output.js";
import { newList } from "../cells/lists.js";
import type { Cells } from "../cells/rows.js";
import { TallyStore } from "../cells/tally-store.js";
import type { Workspace } from "../cells/workspace.js";
import { FigureView } from "./figures.js";

/** Besides one and a half times its length, the most of the heap that one row takes. */
const HEAP_PER_ROW = 16;
const DIGIT_VALUES = 2 ** 11;

/** Numbered places that each hold one row. A later row takes the place of an earlier one. */
export class KeptRows {
  private readonly store: TallyStore;
  private places = 0;
  private position = 0;

  constructor(private readonly space: Workspace) {
    this.store = new TallyStore(space);
  }

  /**
   * Puts each of `rows`, which are held, into the place that `ids` has for it, unless that is negative. Each of the
   * first `places` places must then be taken. `keyRoom` is about what else the workspace holds for them.
   */
  keep({ cells, rowCount }: Cells, ids: number, places: number, keyRoom = 0): void {
    const { store } = this;
    store.makeRoom(places * FIGURE_BYTES, cells.length * 2 + rowCount * HEAP_PER_ROW, keyRoom);
    store.heapUsed = this.space.kernels.keepRows(
      ids,
      this.position,
      store.tallies,
      store.heap,
      store.heapUsed,
    );
    this.places = places;
    this.position += rowCount;
  }

  /** The rows that are left, in the order in which they came. */
  rows(): Generator<Cells> {
    const view = new FigureView(this.space, this.store, FIGURE_BYTES);
    const order = this.orderOf(view);
    const output = new CellOutput();
    return output.rows(order.length, (index) => view.writeKept(output, order[index] as number, 0, 1));
  }

  clear(): void {
    this.store.clear();
    this.places = this.position = 0;
  }

  /** The places by the positions of their rows. It is a radix sort, as there may be millions. */
  private orderOf(view: FigureView): Int32Array {
    const { places } = this;
    const positions = newList(Float64Array, places);
    let [order, spare] = [newList(Int32Array, places), newList(Int32Array, places)];
    for (let id = 0; id < places; id++) {
      order[id] = id;
      positions[id] = view.numberOf(id, 0);
    }
    for (let unit = 1; unit < this.position; unit *= DIGIT_VALUES) {
      sortByDigit(order, spare, positions, 1 / unit);
      [order, spare] = [spare, order];
    }
    return order;
  }
}

function sortByDigit(from: Int32Array, to: Int32Array, positions: Float64Array, scale: number): void {
  const digitOf = (id: number) => ((positions[id] as number) * scale) & (DIGIT_VALUES - 1);
  const starts = new Int32Array(DIGIT_VALUES + 1);
  for (let id = 0; id < from.length; id++) (starts[digitOf(id) + 1] as number)++;
  for (let digit = 1; digit < DIGIT_VALUES; digit++) (starts[digit] as number) += starts[digit - 1] as number;
  for (let at = 0; at < from.length; at++) {
    const id = from[at] as number;
    to[(starts[digitOf(id)] as number)++] = id;
  }
}
