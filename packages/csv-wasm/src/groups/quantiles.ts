import type { Groups } from "../cells/groups.js";
import { newList } from "../cells/lists.js";
import type { Misfits } from "../cells/misfits.js";
import type { Rows } from "../cells/rows.js";
import type { Workspace } from "../cells/workspace.js";
import type { Region } from "../machine.js";
import { NumberLists, type Pages } from "./number-lists.js";

/** Some numbers, and the group of each. */
export interface GroupedNumbers {
  values: Float64Array;
  ids: Int32Array;
}

/** Holds every number of a column by its group, and then finds their quantiles. */
export class Quantiles {
  private readonly lists: NumberLists;
  /** The numbers of the group that was asked for last. */
  private gathered = { id: -1, count: 0, values: new Float64Array(0) };

  constructor(
    private readonly shared: { space: Workspace; groups: Groups; pages: Pages; scratch: Region },
    private readonly source: { column: number; reading: number; misfits: Misfits },
  ) {
    this.lists = new NumberLists(shared.pages);
  }

  /** Adds `rows`, which are held, to the groups at `ids`. */
  add(ids: number, rows: Rows): void {
    const { space, groups, scratch } = this.shared;
    const { column, reading, misfits } = this.source;
    const at = space.reserve(scratch, rows.rowCount * 8);
    space.kernels.listNumbers(column, reading, at);
    misfits.note(space, rows);
    const values = space.machine.doubles.subarray(at >> 3, (at >> 3) + rows.rowCount);
    this.lists.add(values, space.wordsAt(ids, rows.rowCount), groups.size);
  }

  /** Gives the numbers so far, and starts again. Call it before the groups are taken. */
  take(): GroupedNumbers {
    const { lists } = this;
    const { size } = this.shared.groups;
    let total = 0;
    for (let id = 0; id < size; id++) total += lists.gather(id);
    const part = { values: newList(Float64Array, total), ids: newList(Int32Array, total) };
    for (let id = 0, at = 0; id < size; id++)
      for (const end = at + lists.gather(id, part.values, at); at < end; at++) part.ids[at] = id;
    lists.clear();
    return part;
  }

  /** Adds what was taken from the next part of the input, whose groups are those in `ownIds`. */
  merge({ values, ids }: GroupedNumbers, ownIds: Int32Array): void {
    for (let at = 0; at < ids.length; at++) ids[at] = ownIds[ids[at] as number] as number;
    this.lists.add(values, ids, this.shared.groups.size);
  }

  /** The quantile of a group, which may lie between the two nearest numbers. No row may be added after this. */
  quantile(id: number, fraction: number): number | null {
    const { gathered, lists } = this;
    if (gathered.id !== id) {
      gathered.id = id;
      gathered.count = lists.gather(id);
      if (gathered.count > gathered.values.length) gathered.values = newList(Float64Array, gathered.count);
      lists.gather(id, gathered.values);
    }
    const { count, values } = gathered;
    if (count === 0) return null;
    const position = (count - 1) * fraction;
    const rank = Math.floor(position);
    const weight = position - rank;
    const low = select(values, count, rank);
    const high = weight === 0 ? low : least(values, rank + 1, count);
    return low === high ? low : low * (1 - weight) + high * weight;
  }
}

/**
 * Moves the value of a rank to its place among the first `count`, with no smaller one after it. The pivots are
 * random, so that no order of the input is slow. The value does not depend on them.
 */
function select(values: Float64Array, count: number, rank: number): number {
  let start = 0;
  let end = count;
  while (end - start > 1) {
    const pivot = values[start + Math.floor(Math.random() * (end - start))] as number;
    const split = partition(values, start, end, pivot, 0);
    if (rank < split) end = split;
    else if (split > start) start = split;
    else {
      // The pivot is the least value, and many may be equal to it.
      start = partition(values, start, end, pivot, 1);
      if (rank < start) break;
    }
  }
  return values[rank] as number;
}

/** Moves the values below the pivot, or with `orEqual` up to it, to the front. It has no branch to mispredict. */
function partition(values: Float64Array, start: number, end: number, pivot: number, orEqual: 0 | 1): number {
  let split = start;
  for (let at = start; at < end; at++) {
    const value = values[at] as number;
    values[at] = values[split] as number;
    values[split] = value;
    split += orEqual === 0 ? +(value < pivot) : +(value <= pivot);
  }
  return split;
}

function least(values: Float64Array, start: number, end: number): number {
  let found = Infinity;
  for (let at = start; at < end; at++) if ((values[at] as number) < found) found = values[at] as number;
  return found;
}
