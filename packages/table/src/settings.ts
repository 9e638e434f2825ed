import type { ParseError } from "@procflow/csv-wasm";
import { aFunction, anInteger, type Rules } from "@procflow/csv-wasm/options";
import type { Notation } from "@procflow/csv-wasm/values";
import type { Notice, Progress } from "@procflow/transforms";
import { noticeSink } from "@procflow/transforms/internal";
import type { Settings } from "./plan/plan.js";

/** The options that hold for every step of a table, wherever its rows come from. */
export interface CommonOptions {
  /** Hears each guess, repair and doubt. Without it, doubts are warnings. */
  onNotice?: ((notice: Notice) => void) | undefined;
  /** The threads for a large file. By default they start at 150 MB, with one for each 125 MB, up to the number of cores. */
  jobs?: number | undefined;
  /** The bytes that a sort holds before rows go to a temporary file; 256 MiB by default. */
  memory?: number | undefined;
}

export const commonRules: Rules<CommonOptions> = {
  onNotice: aFunction,
  jobs: anInteger(1),
  memory: anInteger(1),
};

interface Given extends CommonOptions, Notation {
  onError?: ((error: ParseError) => void) | undefined;
  onProgress?: ((progress: Progress) => void) | undefined;
}

/** The settings of a plan, from checked options. */
export function settingsOf({
  onNotice,
  jobs,
  memory,
  onError,
  onProgress,
  decimal,
  dates,
  nulls,
}: Given): Settings {
  const tell = (notice: Notice, file?: string) => noticeSink(onNotice, file)(notice);
  return { tell, notation: { decimal, dates, nulls }, jobs, memory, onError, onProgress };
}
