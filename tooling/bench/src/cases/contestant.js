import { fileURLToPath } from "node:url";

/**
 * @typedef {object} Contestant
 * @property {string} name
 * @property {string[]} command What to start for each timed run.
 * @property {{ command?: string[], digest: string | string[] }} [check] An untimed run, whose stdout must
 * have this digest, or one of these.
 * @property {boolean} [mayBeWrong] When its check fails, it is left out and the run goes on.
 */

/** The name of our contestant, which comes first in every case. */
export const us = "procflow";
/** The name of the baseline that does no work, and so is no rival. */
export const copyLoop = "copy loop";

/** The folder of the programs that are timed, a package with the peers as its dependencies. */
export const contestantsFolder = fileURLToPath(new URL("../../contestants/", import.meta.url));
export const flatdataBin = fileURLToPath(
  new URL("../../../../apps/flatdata/dist/flatdata.js", import.meta.url),
);

/** The command of a Node program that is timed as a whole process. */
export const program = (file, ...args) => [process.execPath, file, ...args];

/** The command of an export of a file in contestants/, which is timed inside its process. */
export const job = (file, name, params) => program("time.js", file, name, JSON.stringify(params));

/** Contestants from one file that take the same params. `exports` maps each one's name to its export. */
export function jobs(file, exports, params) {
  return Object.entries(exports).map(([name, entry]) => ({ name, command: job(file, entry, params) }));
}
