import type { Command } from "../command.js";
import { aggregateCommand } from "./aggregate.js";
import { catCommand } from "./cat.js";
import { countCommand } from "./count.js";
import { dedupeCommand } from "./dedupe.js";
import { deriveCommand } from "./derive.js";
import { diffCommand } from "./diff.js";
import { filterCommand } from "./filter.js";
import { frequencyCommand } from "./frequency.js";
import { headCommand } from "./head.js";
import { headersCommand } from "./headers.js";
import { joinCommand } from "./join.js";
import { partitionCommand } from "./partition.js";
import { rangesCommand } from "./ranges.js";
import { renameCommand } from "./rename.js";
import { sampleCommand } from "./sample.js";
import { selectCommand } from "./select.js";
import { sniffCommand } from "./sniff.js";
import { sortCommand } from "./sort.js";
import { statsCommand } from "./stats.js";
import { viewCommand } from "./view.js";

/** Every command but the conversions, in the groups that the help shows. */
export const GROUPS: Record<string, readonly Command[]> = {
  Inspect: [viewCommand, headersCommand, countCommand, sniffCommand],
  Pick: [selectCommand, filterCommand, headCommand, sampleCommand, dedupeCommand, sortCommand],
  Change: [deriveCommand, renameCommand],
  "Sum up": [frequencyCommand, statsCommand, aggregateCommand],
  Files: [catCommand, joinCommand, diffCommand, partitionCommand, rangesCommand],
};
