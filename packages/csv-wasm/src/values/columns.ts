import * as kernel from "../../assembly/values/contract.js";
import type { Batch, ParsedBatch } from "../read/batch.js";
import type { RowGroup } from "../read/row-group.js";
import { type DateOrder, type Decimal, decimalCode, encodeNulls } from "./notation.js";

/** One property of the objects that are made of rows. */
export interface Column {
  readonly key: string;
  /** The field that it comes from, counted from 0. */
  readonly index: number;
  /** "nullable" is the text, or null. "guessed number" refuses what a number would not give back. "tagged" follows each cell's tag. */
  readonly type: "string" | "tagged" | "nullable" | "number" | "guessed number" | "boolean" | "date";
}

/** How values are written. */
export interface Notation {
  readonly decimal?: Decimal | undefined;
  readonly dates?: DateOrder | undefined;
  readonly nulls?: readonly string[] | undefined;
}

const HOW = {
  nullable: kernel.AS_PRESENCE,
  number: kernel.AS_NUMBER,
  "guessed number": kernel.AS_GUESSED_NUMBER,
  boolean: kernel.AS_BOOLEAN,
  date: kernel.AS_DATE,
  kind: kernel.AS_KIND,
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
  private readonly columns: readonly { index: number; how: number }[];
  private readonly decimal: number;
  private readonly nulls: Uint8Array | undefined;

  constructor(
    columns: readonly { index: number; type: Column["type"] | "kind" }[],
    { decimal, nulls }: Notation,
  ) {
    this.columns = columns
      .filter(({ type }) => type !== "string" && type !== "tagged")
      .map(({ index, type }) => ({ index, how: HOW[type as keyof typeof HOW] }));
    this.decimal = decimalCode(decimal);
    this.nulls = nulls && encodeNulls(nulls);
  }

  /** Returns how many values are bad. */
  read(group: RowGroup): number {
    const { columns } = this;
    if (columns.length === 0) return 0;
    const { machine, index } = group;
    let output = machine.reserve(group.values, columns.length * index.rowCount * 8);
    let nulls = 0;
    if (this.nulls) {
      nulls = machine.reserve(group.nulls, this.nulls.length);
      machine.bytes.set(this.nulls, nulls);
    }
    machine.kernels.openColumns(
      group.at,
      index.starts.at,
      index.rows.at,
      index.rowCount,
      this.decimal,
      nulls,
    );
    let bad = 0;
    for (const column of columns) {
      bad += machine.kernels.readColumn(column.index, column.how, output);
      output += index.rowCount * 8;
    }
    return bad;
  }
}
