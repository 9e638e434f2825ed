import type { Wording } from "@procflow/transforms/internal";
import type { OpenPass } from "../plan/plan.js";
import type { Rows } from "../plan/rows.js";
import type { Layout } from "../plan/shape.js";
import { explained } from "./chain.js";

/** Gives all rows of a pass to a step that holds them. `ifFull` is the error if they do not fit in memory. */
export async function holdRows(
  pass: OpenPass,
  hold: (rows: Rows) => void,
  ifFull: Wording,
  wanted?: Layout,
): Promise<void> {
  try {
    for await (const part of pass.parts(wanted)) for (const rows of part) hold(rows);
  } catch (error) {
    throw explained(error, { ifFull });
  }
}
