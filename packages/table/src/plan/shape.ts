/** The identity of a column's values. It stays the same when the column is renamed or moved. */
export interface Slot {
  /** The type that the user or the file's schema gave the values. Without one, a step may look at them. */
  readonly type?: string | undefined;
  /** The values come from delimited text, so objects get them as strings whatever their tags. */
  readonly isText?: boolean | undefined;
  /** What the format that read the column knows of it, so that the same format can write it back alike. */
  readonly native?: unknown;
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
