import type { KeyType } from "@procflow/csv-wasm/internal";
import type { Notation } from "@procflow/csv-wasm/values";
import type { Rows } from "./rows.js";

/** The identity of a column's values. It stays the same when the column is renamed or moved. */
export interface Slot {
  /** The type that the user or the file's schema gave the values. Without one, a step may look at them. */
  readonly type?: string | undefined;
  /** Some values may be of this type, in any spelling, as in a workbook or in a column from several files. */
  readonly mayHold?: KeyType | undefined;
  /** The values come from delimited text, so objects get them as strings whatever their tags. */
  readonly isText?: boolean | undefined;
  /** What the format that read the column knows of it, so that the same format can write it back alike. */
  readonly native?: unknown;
  /** Set if the values come from the other table of a join or a diff. */
  readonly home?: Home | undefined;
}

/** What is known of how a table writes its values, besides the values themselves. */
export interface Spelling {
  readonly notation: Notation;
  readonly separator: string | undefined;
}

/** The right table of a join, or the newer table of a diff. */
export interface OtherTable extends Spelling {
  /** The first rows of its source. */
  sample(): Promise<Sample>;
}

/** Where a column of another table comes from. */
export interface Home {
  readonly table: OtherTable;
  /** The column in that table. If the table's sample has it, the sample decides how it is read. */
  readonly slot: Slot | undefined;
  /** Set if some of the values come from a table that writes them in another way. */
  readonly rival?: Spelling | undefined;
}

/** One column of a table. */
export interface Column {
  /** The name in objects and in JSON. */
  readonly key: string;
  /** The name in a header row, which may be empty, padded or repeated. */
  readonly label: string;
  readonly slot: Slot;
}

/** What is known of a table before its first row. */
export interface Shape {
  /** An empty input has none. */
  readonly columns: readonly Column[];
  /** False if the columns are only numbered, so that no header row is written. */
  readonly hasHeader: boolean;
  /** Whether cells may start with a tag that gives their kind. */
  readonly hasTags: boolean;
  /** The separator of delimited text. Between semicolons, `1.500` may be a number with grouped digits. */
  readonly separator?: string | undefined;
  /** The line on which the header of a text starts, for errors about its names. */
  readonly headerLine?: number | undefined;
}

/** At least the first 1,000 rows of a source, unless it is shorter or has a fault among them. */
export interface Sample {
  readonly shape: Shape;
  readonly rows: readonly Rows[];
}

/** The columns that some rows really hold, in their order. It may be fewer or more than a shape shows. */
export type Layout = readonly Slot[];

/** The layout of rows that hold just these columns. */
export function slotsOf(columns: readonly Column[]): Slot[] {
  return columns.map(({ slot }) => slot);
}

/** Where rows of this layout hold each of the slots. */
export function indexesIn(layout: Layout, slots: Layout): number[] {
  const indexes = new Map(layout.map((slot, index) => [slot, index]));
  return slots.map((slot) => indexes.get(slot) as number);
}

/** The columns that are wanted after a step, and then those that only the step reads. Undefined means all. */
export function including(wanted: Layout | undefined, read: Layout): Layout | undefined {
  if (!wanted) return undefined;
  const known = new Set(wanted);
  return [...wanted, ...new Set(read.filter((slot) => !known.has(slot)))];
}

export function isSameLayout(one: Layout, other: Layout): boolean {
  return one.length === other.length && one.every((slot, index) => slot === other[index]);
}
