import { CellOutput } from "./cell-output.js";
import { Groups, type KeyCounts } from "./groups.js";
import type { Cells } from "./rows.js";
import { Workspace } from "./workspace.js";

export type { KeyCounts };

/** Counts equal rows. Throws an `OutOfRoomError` if there are too many distinct ones. */
export class KeyCounter {
  private readonly space = new Workspace();
  private readonly groups = new Groups(this.space);

  /** How many distinct rows there are. */
  get size(): number {
    return this.groups.size;
  }

  push({ cells, rowCount }: Cells): void {
    this.groups.add(this.space.put(cells), rowCount);
  }

  /** Gives the counts so far, and starts again. */
  take(): KeyCounts {
    return this.groups.take();
  }

  /** Adds what was taken from the next part of the input. */
  merge(part: KeyCounts): void {
    this.groups.merge(part);
  }

  /**
   * Each distinct row with its count as one more field: the commonest first, and ties in order of first sight.
   * With `tags`, the count is tagged as a number.
   */
  *commonest(limit = Infinity, { tags = false }: { tags?: boolean } = {}): Generator<Cells> {
    const { counts } = this.groups;
    const order = rank(counts.subarray(0, this.size)).subarray(0, limit);
    const output = new CellOutput();
    const addKey = this.groups.keyWriter(output);
    yield* output.rows(order.length, (index) => {
      const id = order[index] as number;
      addKey(id);
      output.addCount(counts[id] as number, tags);
    });
  }

  close(): void {
    this.space.close();
  }
}

/** The indexes of `counts`, from the highest down. A counting sort, as even millions of keys have few distinct counts. */
function rank(counts: Float64Array): Int32Array {
  const buckets = new Map<number, { size: number; next: number }>();
  for (const count of counts) {
    const bucket = buckets.get(count);
    if (bucket) bucket.size++;
    else buckets.set(count, { size: 1, next: 0 });
  }
  let taken = 0;
  for (const [, bucket] of [...buckets].sort(([a], [b]) => b - a)) {
    bucket.next = taken;
    taken += bucket.size;
  }
  const order = new Int32Array(counts.length);
  for (let id = 0; id < counts.length; id++)
    order[(buckets.get(counts[id] as number) as { next: number }).next++] = id;
  return order;
}
