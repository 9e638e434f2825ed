import type { Repair } from "@procflow/transforms";

/** Such as `row 3, line 5, field 2`. */
export function describePlace({ row, line, field }: { row: number; line?: number; field?: number }): string {
  return [`row ${row}`, line && `line ${line}`, field && `field ${field}`].filter(Boolean).join(", ");
}

/** What was done, where it was first done, and the flags that control it. */
export function describeRepair(repair: Repair): string {
  const place = describePlace(repair);
  switch (repair.kind) {
    case "stray-quote":
      return `Stray quotes are kept as text, first at ${place}. --strict refuses them.`;
    case "escaped-break":
      return `Tabs and line breaks in fields are written as \\t, \\n and \\r, first at ${place}. --tsv escaped or --tsv quoted reads back exactly; --strict refuses them.`;
    case "blank-line":
      return `Empty rows are written as blank lines, which readers skip, first at row ${repair.row}. --tsv quoted keeps them; --strict refuses them.`;
  }
}
