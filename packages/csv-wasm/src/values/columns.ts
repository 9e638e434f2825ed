import { READING_BYTES } from "../../assembly/values/contract.js";
import type { Batch, ParsedBatch } from "../read/batch.js";
import type { RowGroup } from "../read/row-group.js";
import type { DateOrder, Decimal } from "./notation.js";
import { type KernelReading, putReadings } from "./reading.js";

/** One property of the objects that are made of rows. */
export interface Column {
  readonly key: string;
  /** The field that it comes from, counted from 0. */
  readonly index: number;
  /** "nullable" is the text, or null. "guessed number" refuses what a number would not give back. "tagged" follows each cell's tag. */
  readonly type:
    | "string"
    | "tagged"
    | "nullable"
    | "number"
    | "guessed number"
    | "boolean"
    | "guessed boolean"
    | "date"
    | "amount";
  /** The unit that amounts may have. */
  readonly unit?: string | undefined;
}

/** How values are written. */
export interface Notation {
  readonly decimal?: Decimal | undefined;
  readonly dates?: DateOrder | undefined;
  readonly nulls?: readonly string[] | undefined;
}

const HOW: Partial<Record<string, KernelReading>> = {
  nullable: { type: "presence" },
  number: { type: "number" },
  "guessed number": { type: "number", guessed: true },
  boolean: { type: "boolean" },
  "guessed boolean": { type: "boolean", guessed: true },
  date: { type: "date" },
  amount: { type: "amount" },
  kind: { type: "kind" },
};

/** Joins to `kinds[n]`, with OR, the kinds of the values in the field at `indexes[n]` of each row. */
export function addKinds(
  kinds: number[],
  batch: Batch,
  indexes: readonly number[],
  notation: Notation,
): void {
  const reader = new ColumnReader(
    indexes.map((index) => ({ index, type: "kind" })),
    notation,
  );
  for (const group of (batch as ParsedBatch).groups(indexes.length)) {
    reader.read(group);
    const { rowCount } = group.index;
    let slot = group.values.at >> 3;
    for (let column = 0; column < indexes.length; column++) {
      let joined = kinds[column] ?? 0;
      // NULL_VALUE counts as 0 here.
      for (let row = 0; row < rowCount; row++) joined |= group.machine.doubles[slot++] as number;
      kinds[column] = joined;
    }
  }
}

/** Reads the typed columns of a group into its `values`: a run of doubles for each, with one for each row. */
export class ColumnReader {
  private readonly indexes: number[] = [];
  private readonly readings: KernelReading[] = [];

  constructor(
    columns: readonly (Omit<Column, "key" | "type"> & { type: Column["type"] | "kind" })[],
    { decimal, dates, nulls }: Notation,
  ) {
    for (const { index, type, unit } of columns) {
      const how = HOW[type];
      if (!how) continue;
      this.indexes.push(index);
      this.readings.push({ ...how, decimal, dates, nulls, unit });
    }
  }

  /** Returns how many values are bad. */
  read(group: RowGroup): number {
    const { indexes } = this;
    if (indexes.length === 0) return 0;
    const { machine } = group;
    const { starts, rows, rowCount } = group.index;
    let output = machine.reserve(group.values, indexes.length * rowCount * 8);
    // Groups are small, so the readings are written again only if another reader has used the group.
    if (group.readingsOwner !== this) putReadings(machine, this.readings, group.readings);
    group.readingsOwner = this;
    let reading = group.readings.at;
    let bad = 0;
    for (const index of indexes) {
      bad += machine.kernels.readColumn(group.at, starts.at, rows.at, rowCount, index, reading, output);
      output += rowCount * 8;
      reading += READING_BYTES;
    }
    return bad;
  }
}
