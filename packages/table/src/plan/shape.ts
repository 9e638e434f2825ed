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
}
