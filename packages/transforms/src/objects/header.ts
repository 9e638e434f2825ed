import type { ParserOptions } from "@procflow/csv-wasm";
import { contradiction } from "@procflow/csv-wasm/internal";
import { amend } from "../amend.js";

/**
 * Makes distinct keys of a header's fields. Names are trimmed, an empty one becomes `column_3`, and a
 * repeated one gets the first suffix, from `_2` up, that the header does not use.
 */
export function keysOfHeader(header: readonly string[]): string[] {
  const names = header.map((name) => name.trim());
  const taken = new Set(names);
  const nextSuffix = new Map<string, number>();
  return names.map((name, index) => {
    if (name !== "" && !nextSuffix.has(name)) {
      nextSuffix.set(name, 2);
      return name;
    }
    const stem = name || `column_${index + 1}`;
    let key = stem;
    let suffix = nextSuffix.get(stem) ?? 2;
    while (taken.has(key)) key = `${stem}_${suffix++}`;
    if (name !== "") nextSuffix.set(name, suffix);
    taken.add(key);
    return key;
  });
}

/** Parser options under which no row has a value without a key. */
export function limitToHeader(options: ParserOptions, columns: readonly string[] | undefined): ParserOptions {
  const { strict, fieldsPerRecord = strict ? 0 : -1 } = options;
  if (columns && fieldsPerRecord > columns.length) {
    throw contradiction(undefined, [
      { fieldsPerRecord: undefined },
      ` is ${fieldsPerRecord}, but `,
      { columns: undefined },
      ` names only ${columns.length}.`,
    ]);
  }
  const width = fieldsPerRecord > 0 ? fieldsPerRecord : (columns?.length ?? 0);
  return amend(options, { fieldsPerRecord: width, ragged: fieldsPerRecord < 0 });
}
