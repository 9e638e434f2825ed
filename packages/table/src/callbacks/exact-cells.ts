import {
  FIELD_END,
  FIRST_TAG,
  NO_FIELDS,
  RawCell,
  ROW_END,
  TAG_BOOLEAN,
  TAG_DATE,
  TAG_MISSING,
  TAG_NULL,
  TAG_NUMBER,
} from "@procflow/csv-wasm/internal";
import type { Fields } from "./callback.js";
import { snapshotOf } from "./changes.js";

const ISO_LENGTH = "2031-01-15T00:00:00.000Z".length;
const decoder = new TextDecoder();

/** For each key of an object: its cell, and a snapshot of the value that was made of it. */
type Memory = Map<string, { cell: RawCell; snapshot: unknown }>;

/**
 * Remembers the cells that their values would not give back, such as the digits of 1.50 or of a 64-bit id. As long as
 * such a value stays as it was, its cell is written in its place.
 */
export class ExactCells {
  private readonly memories = new WeakMap<object, Memory>();

  /** Takes the objects that were made of the rows at `start` in `cells`. Returns where the next row starts. */
  remember(objects: readonly Fields[], keys: readonly string[], cells: Uint8Array, start: number): number {
    let at = start;
    for (const object of objects) {
      for (let column = 0, isLast = false; !isLast; column++) {
        const first = at;
        while ((cells[at] as number) < FIELD_END) at++;
        isLast = cells[at++] === ROW_END;
        const tag = cells[first] as number;
        const key = keys[column];
        if (tag < FIRST_TAG || tag >= NO_FIELDS || key === undefined) continue;
        const value = ownValue(object, key);
        if (givesBack(value, cells, first, at - 1)) continue;
        const memory: Memory = this.memories.get(object) ?? new Map();
        const cell = new RawCell(tag, decoder.decode(cells.subarray(first + 1, at - 1)));
        this.memories.set(object, memory.set(key, { cell, snapshot: snapshotOf(value) }));
      }
    }
    return at;
  }

  /** Lets an object that was made of another stand for it. */
  carry(from: object, to: unknown): void {
    const memory = this.memories.get(from);
    if (memory && typeof to === "object" && to !== null) this.memories.set(to, memory);
  }

  /** Puts the cells back among `values`, which are those of the object's `keys`. */
  restore(object: object, keys: readonly string[], values: unknown[]): void {
    const memory = this.memories.get(object);
    for (let index = 0; memory && index < keys.length; index++) {
      const known = memory.get(keys[index] as string);
      if (known && Object.is(snapshotOf(values[index]), known.snapshot)) values[index] = known.cell;
    }
  }

  /** Whether the object lacked this key from the start. */
  lacked(object: object, key: string): boolean {
    return this.memories.get(object)?.get(key)?.cell.tag === TAG_MISSING;
  }
}

function ownValue(object: Fields, key: string): unknown {
  return Object.hasOwn(object, key) ? object[key] : undefined;
}

/** Whether a value would be written as the tagged cell in [start, end). */
function givesBack(value: unknown, cells: Uint8Array, start: number, end: number): boolean {
  const tag = cells[start];
  if (tag === TAG_NULL) return value === null;
  if (tag === TAG_BOOLEAN) return typeof value === "boolean";
  if (tag === TAG_DATE) return end - start - 1 === ISO_LENGTH && cells[end - 1] === 0x5a; // Z
  const text = tag === TAG_NUMBER && typeof value === "number" ? String(value) : undefined;
  if (text?.length !== end - start - 1) return false;
  for (let at = 0; at < text.length; at++) if (text.charCodeAt(at) !== cells[start + 1 + at]) return false;
  return true;
}
