// What the commands that read two files have in common.
import { type Column, cast, type Plan, type Shape, type Step } from "@procflow/table/internal";
import { type InputRequest, planOf } from "./input.js";
import type { Job } from "./job.js";
import { UsageError } from "./report/errors.js";
import { findColumns, MissingColumnError } from "./syntax/columns.js";

/** The first file, which `stepsWithSecond` gives its types. */
export const FIRST_FILE: InputRequest = { files: [0], isUntyped: true };

/** The steps for the first file, around one that reads the second. Each file gets the types of the columns that it has. */
export function stepsWithSecond(job: Job, request: InputRequest, combine: (second: Plan) => Step): Step[] {
  const { types } = job.flags;
  const second = (...steps: Step[]) => planOf(job, { ...request, files: [1] }, ...steps);
  if (!types) return [combine(second())];
  if (types === "auto") return [cast(types), combine(second(cast(types)))];
  const unused = new Map(Object.entries(types));
  const castOwn: Step = {
    bind(input, context) {
      const names = new Set(input.columns.map(({ key }) => key.normalize()));
      const own = Object.entries(types).filter(([name]) => names.has(name.normalize()));
      for (const [name] of own) unused.delete(name);
      return cast(Object.fromEntries(own)).bind(input, context);
    },
  };
  const refuseUnused: Step = {
    bind(shape) {
      const [name] = unused.keys();
      if (name === undefined) return { shape, needs: (wanted) => wanted };
      throw new UsageError(`--types names the column ${JSON.stringify(name)}, which neither file has.`);
    },
  };
  return [castOwn, combine(second(castOwn)), refuseUnused];
}

/** As `columnsIn`, but its error names the file. */
export function keysIn(list: string, file: string | undefined, advice = ""): (shape: Shape) => Column[] {
  return (shape) => {
    try {
      return findColumns(list, shape);
    } catch (error) {
      throw error instanceof MissingColumnError
        ? new UsageError(`${file ?? "stdin"}: ${error.message}${advice}`)
        : error;
    }
  };
}
