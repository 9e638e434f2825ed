import { NO_KEY } from "../../assembly/cells/contract.js";
import { FIELD_END, ROW_END } from "../../assembly/contract.js";
import { Region } from "../machine.js";
import { KeyTable } from "./key-table.js";
import type { Cells } from "./rows.js";
import type { KeyTypes } from "./value-form.js";
import { type ColumnList, type Span, Workspace } from "./workspace.js";

/** The left keys that are kept to explain a join without a match. */
const SAMPLE_BYTES = 2 ** 20;
const KEYS_AT_ONCE = 4096;

/** Gives the same number of keys, as cells, in the spelling in which they are compared. */
export type Respell = (keys: Uint8Array) => Uint8Array;

/** The keys of a join's right table, which are numbered from 0, and what became of the left keys. */
export class JoinKeys {
  /** How many left rows there were, how many had a partner, and how many of those by a key of empty fields. */
  readonly counts = { rows: 0, matched: 0, matchedByEmpty: 0 };
  private readonly table: KeyTable;
  private readonly left: ColumnList;
  private readonly right: ColumnList;
  private readonly respelled = new Region();
  private emptyKey: number | undefined = undefined;
  private readonly sample: Cells[] = [];
  private sampleBytes = 0;

  constructor(
    private readonly space: Workspace,
    left: readonly number[],
    right: readonly number[],
    private readonly respell?: Respell,
    types?: KeyTypes,
  ) {
    this.table = new KeyTable(space, types);
    this.left = space.putColumns(left);
    this.right = space.putColumns(right);
  }

  get size(): number {
    return this.table.size;
  }

  /** Adds the keys of the held right rows, and returns the address of their numbers. */
  addRight(rowCount: number): number {
    return this.table.add(this.keysOf(this.right), rowCount);
  }

  /** Returns the address of the number of each held left row's key, which is NO_KEY if it has no partner. */
  findLeft(rowCount: number): number {
    const { space, counts } = this;
    this.emptyKey ??= this.findEmptyKey();
    const keys = this.keysOf(this.left);
    const at = this.table.find(keys, rowCount);
    const ids = space.wordsAt(at, rowCount);
    const { emptyKey } = this;
    let [matched, empty] = [0, 0];
    for (let row = 0; row < rowCount; row++) {
      if (ids[row] === NO_KEY) continue;
      matched++;
      if (ids[row] === emptyKey) empty++;
    }
    counts.rows += rowCount;
    counts.matched += matched;
    counts.matchedByEmpty += empty;
    if (counts.matched === 0 && this.sampleBytes < SAMPLE_BYTES) {
      this.sample.push({ cells: space.view(keys.at, keys.length).slice(), rowCount });
      this.sampleBytes += keys.length;
    }
    return at;
  }

  /** Where nothing has matched: whether one of the first left keys would, if both sides were respelled. */
  wouldMatch(respell: Respell): boolean {
    const { table } = this;
    const space = new Workspace();
    try {
      const left = new KeyTable(space);
      for (const { cells, rowCount } of this.sample) left.add(space.put(respell(cells)), rowCount);
      for (let first = 0; first < table.size; first += KEYS_AT_ONCE) {
        const count = Math.min(KEYS_AT_ONCE, table.size - first);
        const keys = respell(table.cells().subarray(table.bound(first), table.bound(first + count)));
        if (space.wordsAt(left.find(space.put(keys), count), count).some((id) => id !== NO_KEY)) return true;
      }
      return false;
    } finally {
      space.close();
    }
  }

  private keysOf(columns: ColumnList): Span {
    const { space, respell } = this;
    const keys = space.select(columns);
    return respell ? space.put(respell(space.view(keys.at, keys.length)), this.respelled) : keys;
  }

  private findEmptyKey(): number {
    const key = new Uint8Array(this.right.count).fill(FIELD_END).fill(ROW_END, -1);
    const at = this.table.find(this.space.put(key, this.respelled), 1);
    return this.space.wordsAt(at, 1)[0] as number;
  }
}
