import { flatdataSections } from "./flatdata.js";
import { librarySections } from "./library.js";
import { streamSections } from "./streams.js";

/**
 * A speed ratio to the fastest of `peers`, or a limit on our time or memory.
 * @typedef {{ ratio: number, peers: string[] } | { ms: number } | { peakMb: number }} Target
 *
 * One row of a table. `setUp` makes its data, and `amount` is what a run gets through, for a unit of speed.
 * @typedef {{ amount?: number, contestants: import("./contestant.js").Contestant[] }} Contest
 * @typedef {{ id: string, label: string, targets: Target[], setUp(): Contest | Promise<Contest> }} Case
 *
 * One table.
 * @typedef {{ title: string, about: string, unit: string, cases: Case[] }} Section
 */

/** Everything that is measured, in the order of the page. */
export function allSections(context) {
  return [...librarySections(context), ...flatdataSections(context), ...streamSections(context)];
}

/** Whether `filter` is one or more whole parts of a case's id, as "csv2tsv" and "rows/plain" are. */
export function matches(id, filter) {
  return `/${id}/`.includes(`/${filter}/`);
}
