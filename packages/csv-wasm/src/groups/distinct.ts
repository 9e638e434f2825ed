import { fewAtATime } from "../cells/groups.js";
import { KeyTable } from "../cells/key-table.js";
import { newList, withRoom } from "../cells/lists.js";
import type { ColumnList, Workspace } from "../cells/workspace.js";
import type { Region } from "../machine.js";

/** The owner of a pair whose value is empty. */
const NO_GROUP = -1;

/** Distinct pairs of a group's key and a value, as cells, and the group of each. */
export interface Pairs {
  keys: Uint8Array;
  owners: Int32Array;
}

/** Counts the distinct values of a column in each group. It holds each pair of a key and a value once. */
export class Distinct {
  private readonly table: KeyTable;
  private readonly columns: ColumnList;
  private owners = new Int32Array(0);
  private counts: Int32Array | undefined = undefined;

  /** `space` holds the rows. The pairs lie in `pairSpace`, as the figures may take most of the other. */
  constructor(
    private readonly space: Workspace,
    private readonly pairSpace: Workspace,
    private readonly source: { by: readonly number[]; column: number; reading: number },
    private readonly scratch: Region,
  ) {
    this.table = new KeyTable(pairSpace);
    this.columns = space.putColumns([...source.by, source.column]);
  }

  /** Adds the held rows to the groups at `idsAt`. */
  add(idsAt: number, { rowCount }: { rowCount: number }): void {
    const { space, source } = this;
    const present = space.reserve(this.scratch, rowCount);
    space.kernels.listPresence(source.column, source.reading, present);
    const { at, length } = space.select(this.columns);
    const { bytes, words } = space.machine;
    this.addPairs(space.view(at, length), rowCount, (row) =>
      bytes[present + row] === 0 ? NO_GROUP : (words[(idsAt >> 2) + row] as number),
    );
  }

  /** Gives the pairs so far, and starts again. */
  take(): Pairs {
    const part = { keys: this.table.cells().slice(), owners: this.owners.slice(0, this.table.size) };
    this.table.clear();
    return part;
  }

  /** Adds what was taken from the next part of the input, whose groups are those in `ownIds`. */
  merge({ keys, owners }: Pairs, ownIds: Int32Array): void {
    for (const { cells, rowCount, first } of fewAtATime(keys))
      this.addPairs(cells, rowCount, (pair) => {
        const owner = owners[first + pair] as number;
        return owner === NO_GROUP ? NO_GROUP : (ownIds[owner] as number);
      });
  }

  /** The count for one of `groups` groups. No row may be added after this. */
  count(id: number, groups: number): number {
    if (!this.counts) {
      this.counts = newList(Int32Array, groups);
      for (const owner of this.owners.subarray(0, this.table.size))
        if (owner !== NO_GROUP) (this.counts[owner] as number)++;
    }
    return this.counts[id] as number;
  }

  private addPairs(cells: Uint8Array, count: number, ownerOf: (index: number) => number): void {
    const { table, pairSpace } = this;
    let next = table.size;
    const pairs = pairSpace.wordsAt(table.add(pairSpace.put(cells), count), count);
    this.owners = withRoom(this.owners, table.size);
    for (let index = 0; next < table.size; index++)
      if (pairs[index] === next) this.owners[next++] = ownerOf(index);
  }
}
