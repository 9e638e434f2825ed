import { MISSING_COLUMN, NO_KEY, TAIL_LENGTH, TAIL_NEXT, TAIL_START } from "../../assembly/cells/contract.js";
import { TAG_MISSING, TAG_NULL } from "../../assembly/contract.js";
import { Region } from "../machine.js";
import { JoinKeys, type Respell } from "./join-keys.js";
import { newList } from "./lists.js";
import { Pairing } from "./pairing.js";
import { LACKING } from "./reshaper.js";
import { RowPicker } from "./row-picker.js";
import type { Cells, Rows } from "./rows.js";
import type { KeyTypes } from "./value-form.js";
import { type ColumnList, Workspace } from "./workspace.js";

/** Tails never move, so they lie in blocks of about this size. */
const BLOCK_BYTES = 2 ** 22;

interface Side {
  width: number;
  /** The columns whose texts must be equal. */
  keys: readonly number[];
  /** The columns that get a null, and not an empty text, where a row has no partner on this side. */
  nullable?: ReadonlySet<number> | undefined;
}

interface JoinOptions {
  /** The right rows without a partner are wanted too, from `unmatchedRight`. */
  keepsRight?: boolean | undefined;
  /** Gives the left rows as they are: only those with a partner, or only those without. */
  only?: "matched" | "unmatched" | undefined;
  respell?: Respell | undefined;
  /** The columns of the key that are compared by value. */
  types?: KeyTypes | undefined;
}

/** Some right rows, as the left rows that they would be, with the numbers of their keys and their first tail. */
interface RightBatch extends Cells {
  ids: Int32Array;
  tail: number;
}

/**
 * Joins rows to those of a right table, which it holds. A result is the left row, and then the right one without
 * its keys. Throws an `OutOfRoomError`, or a `WideRowError` for a row that is wider than its side.
 */
export class Joiner {
  readonly keys: JoinKeys;
  private readonly space = new Workspace();
  private readonly chains = new Region();
  private readonly pairing: Pairing;
  private readonly picker = new RowPicker(this.space);
  private readonly rightValues: ColumnList;
  /** The columns of a right row that make a left one of its key alone. */
  private readonly rightAsLeft: ColumnList;
  private readonly rightBatches: RightBatch[] = [];
  /** A 1 for each key that a left row had. */
  private met: Uint8Array | undefined = undefined;
  /** The tail of a left row without a partner, or 0 to drop it. */
  private readonly filler: number;
  private free = 0;
  private blockEnd = 0;

  constructor(
    left: Side,
    private readonly right: Side,
    keepsUnmatched: boolean,
    private readonly options: JoinOptions = {},
  ) {
    const { space } = this;
    const rightKeys = new Set(right.keys);
    const values = indexesTo(right.width).filter((column) => !rightKeys.has(column));
    const partners = new Map(left.keys.map((column, index) => [column, right.keys[index]]));
    this.keys = new JoinKeys(space, left.keys, right.keys, options.respell, options.types);
    this.rightValues = space.putColumns(values);
    this.rightAsLeft = space.putColumns(
      indexesTo(left.width).map(
        (column) => partners.get(column) ?? (left.nullable?.has(column) ? MISSING_COLUMN : LACKING),
      ),
    );
    // Only a key can be listed twice. The other columns take two bytes at most, which `select` allows for.
    this.rightAsLeft.copies = right.keys.length - rightKeys.size + 1;
    this.pairing = new Pairing(space, left.width);
    const empties = values.map((column) => (right.nullable?.has(column) ? null : ""));
    this.filler = keepsUnmatched ? this.pairing.makeTail(empties) : 0;
  }

  /** How many left rows had a partner by a key of empty fields. */
  get matchedByEmpty(): number {
    return this.keys.counts.matchedByEmpty;
  }

  set matchedByEmpty(count: number) {
    this.keys.counts.matchedByEmpty = count;
  }

  /** Takes rows of the right table. All must come before the first left row. */
  addRight(rows: Rows): void {
    const { space, keys, pairing, rightValues } = this;
    const { rowCount } = rows;
    space.hold(rows);
    space.refuseWider(rows, this.right.width);
    const known = keys.size;
    const ids = keys.addRight(rowCount);
    if (this.options.only) return;
    const chains = space.reserve(this.chains, keys.size * 8, true);
    space.view(chains + known * 8, (keys.size - known) * 8).fill(0);

    const most = rows.cells.length + rowCount * (TAIL_START + rightValues.count);
    if (this.free + most > this.blockEnd) {
      const block = new Region();
      this.free = space.reserve(block, Math.max(most, BLOCK_BYTES));
      this.blockEnd = block.at + block.size;
    }
    const tail = this.free;
    this.free += space.kernels.chainTails(rightValues.at, rightValues.count, ids, chains, tail);
    pairing.longestTail = Math.max(pairing.longestTail, rows.cells.length + rightValues.count);
    if (!this.options.keepsRight) return;
    const { at, length } = space.select(this.rightAsLeft);
    const cells = space.view(at, length).map((byte) => (byte === TAG_MISSING ? TAG_NULL : byte));
    this.rightBatches.push({ cells, rowCount, ids: space.wordsAt(ids, rowCount).slice(), tail });
  }

  /** Each left row with each of its partners, in the order of both. */
  push(rows: Rows): Iterable<Rows> {
    const { space, filler } = this;
    const { only, keepsRight } = this.options;
    space.hold(rows);
    const ids = this.keys.findLeft(rows.rowCount) >> 2;
    if (only) return [this.pick(rows, ids, only === "matched")];
    if (keepsRight) this.met ??= newList(Uint8Array, this.keys.size);
    const { met } = this;
    const chains = this.chains.at >> 2;
    return this.pairing.pair(rows, (tails) => {
      const { words } = space.machine;
      for (let row = 0; row < tails.length; row++) {
        const id = words[ids + row] as number;
        tails[row] = id === NO_KEY ? filler : (words[chains + id * 2] as number);
        if (met && id !== NO_KEY) met[id] = 1;
      }
    });
  }

  /** After the last left row: the right rows that had no partner, in their order, with their keys on the left. */
  *unmatchedRight(): Generator<Cells> {
    const { space, met } = this;
    for (const batch of this.rightBatches.splice(0)) {
      space.hold(batch);
      yield* this.pairing.pair({ ...batch, placeOf: () => ({ row: 0, line: 0 }) }, (tails) => {
        const memory = new DataView(space.machine.bytes.buffer);
        for (let row = 0, { tail } = batch; row < tails.length; row++) {
          tails[row] = met?.[batch.ids[row] as number] ? 0 : tail;
          // Each row is given once, and not with all the later rows of its key.
          memory.setUint32(tail + TAIL_NEXT, 0);
          tail += TAIL_START + memory.getUint32(tail + TAIL_LENGTH, true);
        }
      });
    }
  }

  close(): void {
    this.space.close();
  }

  private pick(rows: Rows, ids: number, wantsMatched: boolean): Rows {
    return this.picker.pick(rows, (marks) => {
      const { words } = this.space.machine;
      for (let row = 0; row < marks.length; row++)
        marks[row] = (words[ids + row] !== NO_KEY) === wantsMatched ? 1 : 0;
    });
  }
}

function indexesTo(length: number): number[] {
  return Array.from({ length }, (_, index) => index);
}
