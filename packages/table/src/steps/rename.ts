import { showText } from "@procflow/csv-wasm/values";
import { describe } from "@procflow/iter/engine";
import { TableError } from "../errors.js";
import { type ColumnChoice, chooseColumns } from "../plan/columns.js";
import type { Step } from "../plan/plan.js";

/** The step of `Table.rename`. Throws a TypeError unless `names` gives columns new names. */
export function renameBy(names: unknown): Step {
  const entries =
    typeof names === "object" && names && !Array.isArray(names) ? Object.entries(names) : undefined;
  if (!entries)
    throw new TypeError(`rename: expected an object such as { old: "new" }, but got ${describe(names)}.`);
  for (const [old, name] of entries) {
    if (typeof name !== "string")
      throw new TypeError(
        `rename: the new name of ${showText(old)} must be a string, but got ${describe(name)}.`,
      );
  }
  return rename(
    entries.map(([old]) => old),
    entries.map(([, name]) => name),
  );
}

/** Gives the chosen columns these names, all at once, so that two can swap theirs. It touches no row. */
export function rename(choice: ColumnChoice, names: readonly string[]): Step {
  return {
    bind(input) {
      const chosen = chooseColumns(choice, input);
      const twice = chosen.find((column, index) => chosen.indexOf(column) !== index);
      if (twice)
        throw new TableError(
          "bad-step",
          `The column ${showText(twice.key)} is renamed twice. Give it one name.`,
        );
      const columns = input.columns.map((column) => {
        const name = names[chosen.indexOf(column)];
        return name === undefined ? column : { key: name, label: name, slot: column.slot };
      });
      const keys = columns.map(({ key }) => key.normalize());
      const taken = names.find(
        (name) => keys.indexOf(name.normalize()) !== keys.lastIndexOf(name.normalize()),
      );
      if (taken !== undefined) {
        const problem = `Two columns would be named ${showText(taken)}. Rename or drop the other one too.`;
        throw new TableError("bad-step", problem);
      }
      return { shape: { ...input, columns, hasHeader: true }, needs: (wanted) => wanted };
    },
  };
}
