import { Appender } from "@procflow/csv-wasm/cells";
import { TableError } from "../errors.js";
import { newColumn } from "../plan/columns.js";
import type { Step } from "../plan/plan.js";
import type { Rows } from "../plan/rows.js";
import type { Work } from "../plan/step.js";

/** Adds a last column with the name of each row's file, or `-` where it has none. It comes before any step that moves rows. */
export function sourceColumn(name: string): Step {
  return {
    bind(input) {
      if (input.columns.some(({ key }) => key === name.trim())) {
        const problem = `There is a column ${JSON.stringify(name)} already. Give `;
        throw new TableError("bad-step", [problem, { source: undefined }, " another name."]);
      }
      const column = newColumn(name, { type: "string", isText: true });
      return {
        shape: { ...input, columns: [...input.columns, column] },
        needs: (wanted) => wanted?.filter((slot) => slot !== column.slot),
        start: (layout) => ({ work: new SourceWork(layout.length), layout: [...layout, column.slot] }),
      };
    },
  };
}

class SourceWork implements Work {
  private file: string | undefined = undefined;
  private appender: Appender | undefined = undefined;

  constructor(private readonly width: number) {}

  push(rows: Rows): Iterable<Rows> {
    const { file = "-" } = rows.placeOf(0);
    if (file !== this.file || !this.appender) {
      this.close();
      [this.file, this.appender] = [file, new Appender(this.width, [file])];
    }
    return this.appender.push(rows);
  }

  close(): void {
    this.appender?.close();
  }
}
