import type { Joiner } from "@procflow/csv-wasm/cells";
import { createNotice, type Wording } from "@procflow/transforms/internal";
import type { Settings } from "../plan/plan.js";
import { loosen, trimStarts } from "./loose-keys.js";

/** The options that are not set yet, and could make more keys match. */
interface WaysOut {
  canLoosen: boolean;
  canTrim: boolean;
}

/** Warns if a join matched rows by an empty key, or matched none. */
export function tellMatches({ keys }: Joiner, { tell }: Settings, ways: WaysOut): void {
  const { rows, matched, matchedByEmpty } = keys.counts;
  if (matchedByEmpty > 0) {
    const problem = `${matchedByEmpty} row${matchedByEmpty === 1 ? "" : "s"} matched by an empty key.`;
    const advice = "To keep those apart, filter them out of the right file.";
    tell(createNotice("doubt", "empty-key", 1, `${problem} ${advice}`));
  }
  if (rows > 0 && matched === 0) {
    const problem = "No row has a match in the right file. ";
    tell(createNotice("doubt", "no-partner", 1, [problem, ...adviseOnKeys(keys, ways)]));
  }
}

function adviseOnKeys(keys: Joiner["keys"], { canLoosen, canTrim }: WaysOut): Exclude<Wording, string> {
  const [trim, loose] = [{ trimLeadingSpace: true }, { loose: true }];
  if (keys.size === 0) return ["The right file has no rows."];
  if (canLoosen && canTrim && keys.wouldMatch(trimStarts))
    return ["Some keys differ only in leading spaces, which ", trim, " removes and ", loose, " ignores."];
  if (canLoosen && keys.wouldMatch(loosen))
    return ["Some keys differ only in case, outer spaces or leading zeros, which ", loose, " ignores."];
  return ["Check that both keys are the right columns."];
}
