import { fileURLToPath } from "node:url";
import { $, fs, glob, path } from "zx";

export const ROOT = fileURLToPath(new URL("../../..", import.meta.url));

/** Without these, Turborepo reports usage and looks for updates on every run. */
export const TURBO_OFFLINE = { TURBO_TELEMETRY_DISABLED: "1", TURBO_NO_UPDATE_NOTIFIER: "1" };

/** A package.json, with its `folder`. */
export interface Manifest {
  name: string;
  version: string;
  private?: boolean;
  dependencies?: Record<string, string>;
  folder: string;
}

/** The manifest of each package that is not private. */
export async function publishedPackages(root = ROOT): Promise<Manifest[]> {
  const files = await glob("{packages,apps}/*/package.json", { cwd: root, absolute: true });
  return files
    .sort()
    .map((file) => ({ ...fs.readJsonSync(file), folder: path.dirname(file) }))
    .filter((manifest) => !manifest.private);
}

/** Builds the published packages, all of which the umbrella depends on. Rejects with the build's output. */
export async function buildPackages({ root = ROOT, types = true } = {}): Promise<void> {
  console.error("Building the packages…");
  const shell = $({ cwd: root, env: { ...process.env, ...TURBO_OFFLINE }, quiet: true });
  const forTsup = types ? [] : ["--", "--no-dts"];
  await shell`pnpm exec turbo run build --filter=./packages/procflow ${forTsup} 1>&2`;
}
