import type { Misfits } from "../cells/misfits.js";
import type { Rows } from "../cells/rows.js";
import type { Workspace } from "../cells/workspace.js";
import type { Region } from "../machine.js";
import { newList } from "./lists.js";

const FIRST_BLOCK = 16;
const LARGEST_BLOCK = 2 ** 18;

/** Some numbers, and the group of each. */
export interface NumberBlock {
  values: Float64Array;
  ids: Int32Array;
}

/** Holds every number of a column with its group, in 12 bytes, and then finds their quantiles. */
export class Quantiles {
  private blocks: NumberBlock[] = [];
  private open = newBlock(0);
  private used = 0;
  /** The numbers in the order of their groups, and where each group ends. */
  private sorted: { values: Float64Array; ends: Float64Array } | undefined = undefined;

  constructor(
    private readonly space: Workspace,
    private readonly source: { column: number; reading: number; misfits: Misfits },
    private readonly scratch: Region,
  ) {}

  /** Adds `rows`, which are held, to the groups at `idsAt`. */
  add(idsAt: number, rows: Rows): void {
    const { space, source } = this;
    const { rowCount } = rows;
    const at = space.reserve(this.scratch, rowCount * 8);
    space.kernels.listNumbers(source.column, source.reading, at);
    source.misfits.note(space, rows);
    if (this.used + rowCount > this.open.ids.length)
      this.startBlock(Math.max(rowCount, FIRST_BLOCK, Math.min(this.open.ids.length * 2, LARGEST_BLOCK)));
    const { doubles, words } = space.machine;
    const { values, ids } = this.open;
    let { used } = this;
    for (let row = 0; row < rowCount; row++) {
      const value = doubles[(at >> 3) + row] as number;
      if (Number.isNaN(value)) continue;
      values[used] = value;
      ids[used++] = words[(idsAt >> 2) + row] as number;
    }
    this.used = used;
  }

  /** Gives the numbers so far, and starts again. */
  take(): NumberBlock[] {
    this.startBlock(0);
    return this.blocks.splice(0).map(({ values, ids }) => ({ values: values.slice(), ids: ids.slice() }));
  }

  /** Adds what was taken from the next part of the input, whose groups are those in `ownIds`. */
  merge(blocks: readonly NumberBlock[], ownIds: Int32Array): void {
    for (const block of blocks) {
      const { ids } = block;
      for (let at = 0; at < ids.length; at++) ids[at] = ownIds[ids[at] as number] as number;
      this.blocks.push(block);
    }
  }

  /** The quantile of one of `groups` groups, between the two nearest numbers. No row may be added after this. */
  quantile(id: number, groups: number, fraction: number): number | null {
    this.sorted ??= this.sortByGroup(groups);
    const { values, ends } = this.sorted;
    const start = id === 0 ? 0 : (ends[id - 1] as number);
    const end = ends[id] as number;
    if (start === end) return null;
    const position = (end - start - 1) * fraction;
    const rank = start + Math.floor(position);
    const weight = position - Math.floor(position);
    const low = select(values, start, end - 1, rank);
    if (weight === 0) return low;
    let high = Infinity;
    for (let at = rank + 1; at < end; at++) if ((values[at] as number) < high) high = values[at] as number;
    return low === high ? low : low * (1 - weight) + high * weight;
  }

  private startBlock(length: number): void {
    const { open, used } = this;
    if (used > 0)
      this.blocks.push({ values: open.values.subarray(0, used), ids: open.ids.subarray(0, used) });
    this.open = newBlock(length);
    this.used = 0;
  }

  private sortByGroup(groups: number): { values: Float64Array; ends: Float64Array } {
    this.startBlock(0);
    const ends = newList(Float64Array, groups);
    for (const { ids } of this.blocks) countIds(ids, ends);
    let total = 0;
    for (let id = 0; id < groups; id++) {
      const count = ends[id] as number;
      ends[id] = total;
      total += count;
    }
    const values = newList(Float64Array, total);
    for (let block = this.blocks.pop(); block; block = this.blocks.pop()) scatter(block, ends, values);
    return { values, ends };
  }
}

function newBlock(length: number): NumberBlock {
  return { values: newList(Float64Array, length), ids: newList(Int32Array, length) };
}

function countIds(ids: Int32Array, counts: Float64Array): void {
  for (let at = 0; at < ids.length; at++) (counts[ids[at] as number] as number)++;
}

function scatter({ values, ids }: NumberBlock, next: Float64Array, sorted: Float64Array): void {
  for (let at = 0; at < ids.length; at++)
    sorted[(next[ids[at] as number] as number)++] = values[at] as number;
}

/**
 * Moves the value of a rank to its place between `first` and `last`, with no greater one before it and no smaller one
 * after it. Its pivots are random, so that no order of the input is slow. The value does not depend on them.
 */
function select(values: Float64Array, first: number, last: number, rank: number): number {
  let left = first;
  let right = last;
  while (left < right) {
    const pivot = values[left + Math.floor(Math.random() * (right - left + 1))] as number;
    let up = left;
    let down = right;
    while (up <= down) {
      while ((values[up] as number) < pivot) up++;
      while ((values[down] as number) > pivot) down--;
      if (up > down) break;
      const value = values[up] as number;
      values[up++] = values[down] as number;
      values[down--] = value;
    }
    if (rank <= down) right = down;
    else if (rank >= up) left = up;
    else break;
  }
  return values[rank] as number;
}
