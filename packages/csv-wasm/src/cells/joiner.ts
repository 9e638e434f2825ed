import { NO_KEY, TAIL_START } from "../../assembly/cells/contract.js";
import { FIELD_END, ROW_END } from "../../assembly/contract.js";
import { Region } from "../machine.js";
import { KeyTable } from "./key-table.js";
import { Pairing } from "./pairing.js";
import type { Rows } from "./rows.js";
import { type ColumnList, Workspace } from "./workspace.js";

/** Tails never move, so they lie in blocks of about this size. */
const BLOCK_BYTES = 2 ** 22;

interface Side {
  width: number;
  /** The columns whose texts must be equal. */
  keys: readonly number[];
}

/**
 * Joins rows to those of a right table, which it holds. A result is the left row, and then the right one without
 * its keys. Throws an `OutOfRoomError`, or a `WideRowError` for a row that is wider than its side.
 */
export class Joiner {
  /** How many left rows had a partner by a key of empty fields. */
  matchedByEmpty = 0;
  private readonly space = new Workspace();
  private readonly table = new KeyTable(this.space);
  private readonly chains = new Region();
  private readonly pairing: Pairing;
  private readonly leftKeys: ColumnList;
  private readonly rightKeys: ColumnList;
  private readonly rightValues: ColumnList;
  /** The tail of a left row without a partner, or 0 to drop it. */
  private readonly filler: number;
  private free = 0;
  private blockEnd = 0;
  private emptyKey: number | undefined = undefined;

  constructor(
    left: Side,
    private readonly right: Side,
    keepsUnmatched: boolean,
  ) {
    const { space } = this;
    const values = Array.from({ length: right.width }, (_, column) => column).filter(
      (column) => !right.keys.includes(column),
    );
    this.leftKeys = space.putColumns(left.keys);
    this.rightKeys = space.putColumns(right.keys);
    this.rightValues = space.putColumns(values);
    this.pairing = new Pairing(space, left.width);
    this.filler = keepsUnmatched ? this.pairing.makeTail(values.map(() => "")) : 0;
  }

  /** Takes rows of the right table. All must come before the first left row. */
  addRight(rows: Rows): void {
    const { space, table, pairing, rightValues } = this;
    space.hold(rows);
    space.refuseWider(rows, this.right.width);
    const known = table.size;
    const ids = table.add(space.select(this.rightKeys), rows.rowCount);
    const chains = space.reserve(this.chains, table.size * 8, true);
    space.view(chains + known * 8, (table.size - known) * 8).fill(0);

    const most = rows.cells.length + rows.rowCount * (TAIL_START + rightValues.count);
    if (this.free + most > this.blockEnd) {
      const block = new Region();
      this.free = space.reserve(block, Math.max(most, BLOCK_BYTES));
      this.blockEnd = block.at + block.size;
    }
    this.free += space.kernels.chainTails(rightValues.at, rightValues.count, ids, chains, this.free);
    pairing.longestTail = Math.max(pairing.longestTail, rows.cells.length + rightValues.count);
  }

  /** Each left row with each of its partners, in the order of both. */
  push(rows: Rows): Iterable<Rows> {
    const { space, filler } = this;
    this.emptyKey ??= this.findEmptyKey();
    space.hold(rows);
    const ids = this.table.find(space.select(this.leftKeys), rows.rowCount) >> 2;
    const chains = this.chains.at >> 2;
    return this.pairing.pair(rows, (tails) => {
      const { words } = space.machine;
      for (let row = 0; row < tails.length; row++) {
        const id = words[ids + row] as number;
        tails[row] = id === NO_KEY ? filler : (words[chains + id * 2] as number);
        if (id !== NO_KEY && id === this.emptyKey) this.matchedByEmpty++;
      }
    });
  }

  close(): void {
    this.space.close();
  }

  private findEmptyKey(): number {
    const { space } = this;
    const key = new Uint8Array(this.rightKeys.count).fill(FIELD_END).fill(ROW_END, -1);
    const ids = this.table.find(space.put(key), 1);
    return space.machine.words[ids >> 2] as number;
  }
}
