import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import os from "node:os";
import { join } from "node:path";
import { contestantsFolder } from "../cases/contestant.js";

/** How figures were made, with no path or host name. */
export interface Conditions {
  setup: { command: string; machine: string; node: string };
  /** Of the peers, by name. */
  versions: Record<string, string>;
}

interface Settings {
  mb: number;
  runs: number | undefined;
  hasMiller: boolean;
}

export function describeSetup({ mb, runs, hasMiller }: Settings): Conditions {
  const command = ["pnpm bench", mb !== 200 && `--mb ${mb}`, runs && `--runs ${runs}`, "--write"];
  const machine = [
    os.cpus()[0]?.model.trim(),
    `${os.availableParallelism()} cores`,
    `${Math.round(os.totalmem() / 2 ** 30)} GiB`,
    `${os.type()} ${os.arch()}`,
  ];
  // The peers' versions are pinned there.
  const versions = JSON.parse(readFileSync(join(contestantsFolder, "package.json"), "utf8")).dependencies;
  if (hasMiller)
    versions.Miller = execFileSync("mlr", ["--version"], { encoding: "utf8" }).trim().split(" ").pop();
  return {
    setup: {
      command: command.filter(Boolean).join(" "),
      machine: machine.filter(Boolean).join(", "),
      node: process.versions.node,
    },
    versions,
  };
}
