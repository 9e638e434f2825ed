import * as kernel from "../../assembly/json/contract.js";
import { type Machine, Region } from "../machine.js";
import { decodeUtf8 } from "../utf8.js";

const FIRST_SIZE = 2 ** 14;
/** The table is only a cache. Past this size it is emptied, so that ever new keys take no more memory. */
const LARGE_SIZE = 2 ** 24;

/** A key whose column the kernel does not know. */
export interface Question {
  /** With the keys above it, joined by dots. */
  readonly name: string;
  /** False for `null` and `{}` while flattening, which may stand for an object whose keys are the columns. */
  readonly isSolid: boolean;
  /** Takes a column, or DROPPED, REFUSED or BRANCH. */
  answer(column: number): void;
}

/** The table that assembly/json/keys.ts describes. */
export class KeyTable {
  private readonly region = new Region();
  private size = FIRST_SIZE;
  private emptiedAt = 0;

  constructor(private readonly machine: Machine) {
    this.place(false);
  }

  /** `row` is the number of the row whose keys did not fit. */
  makeRoom(row: number): void {
    const empties = this.size >= LARGE_SIZE && row !== this.emptiedAt;
    if (empties) this.emptiedAt = row;
    else this.size *= 4;
    this.place(!empties);
  }

  /** In the order of the text. */
  questions(count: number): Question[] {
    const { machine, region, size } = this;
    const list = (region.at + size + size / 16) / 4;
    const above = new Map<number, string>();
    return Array.from(machine.words.subarray(list, list + count), (key) => ({
      name: this.nameOf(key, above),
      isSolid: this.field(key, kernel.IS_SOLID) !== 0,
      answer: (column) => {
        machine.words[(region.at + key + kernel.COLUMN) / 4] = column;
      },
    }));
  }

  /** `above` remembers the names of the keys above it, which many keys may share. */
  nameOf(entry: number, above = new Map<number, string>()): string {
    const at = this.region.at + entry + kernel.TEXT;
    const text = decodeUtf8(this.machine.bytes.subarray(at, at + this.field(entry, kernel.TEXT_LENGTH)));
    const key: string = JSON.parse(`"${text}`);
    const parent = this.field(entry, kernel.PARENT);
    if (parent === 0) return key;
    if (!above.has(parent)) above.set(parent, this.nameOf(parent, above));
    return `${above.get(parent)}.${key}`;
  }

  private field(key: number, offset: number): number {
    return this.machine.words[(this.region.at + key + offset) / 4] as number;
  }

  private place(keeps: boolean): void {
    const { machine, size } = this;
    const at = machine.reserve(this.region, size + size / 16 + size / 8, keeps);
    machine.kernels.placeJsonKeys(at, size, keeps ? 1 : 0);
  }
}

/** Makes the test of whether any of the names lies under a key. */
export function branchesOf(names: Iterable<string>): (key: string) => boolean {
  const sorted = [...names].sort();
  return (key) => {
    const prefix = `${key}.`;
    let [low, high] = [0, sorted.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((sorted[middle] as string) < prefix) low = middle + 1;
      else high = middle;
    }
    return sorted[low]?.startsWith(prefix) ?? false;
  };
}
