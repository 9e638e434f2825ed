import type { Cells } from "@procflow/csv-wasm/cells";
import { Survey } from "@procflow/csv-wasm/internal";
import type { Notation } from "@procflow/csv-wasm/values";
import type { Layout, OtherTable } from "../plan/shape.js";

/** A survey of some rows for each table that their columns come from, so that no table is evidence for another. */
export class Surveys {
  /** The table that the plan starts with has the key undefined. */
  readonly byTable = new Map<OtherTable | undefined, Survey>();

  constructor(
    private readonly layout: Layout,
    own: Notation,
  ) {
    for (const table of new Set([undefined, ...layout.map(({ home }) => home?.table)])) {
      const related = layout.flatMap(({ home }, index) => (home?.table === table ? index : []));
      this.byTable.set(table, new Survey(layout.length, table?.notation ?? own, related));
    }
  }

  get isFull(): boolean {
    return (this.byTable.get(undefined) as Survey).isFull;
  }

  /** The survey that speaks for the column at this index. */
  of(index: number): Survey {
    return this.byTable.get(this.layout[index]?.home?.table) as Survey;
  }

  add(rows: Cells): void {
    for (const survey of this.byTable.values()) survey.add(rows);
  }

  close(): void {
    for (const survey of this.byTable.values()) survey.close();
  }
}
