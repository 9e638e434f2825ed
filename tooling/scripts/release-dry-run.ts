// Versions, builds and packs a copy of the checkout. Publishes nothing and changes nothing here.
import { $, fs, os, path } from "zx";
import { snapshot } from "./lib/snapshot.js";
import { packTarballs } from "./lib/tarballs.js";
import { applyChangesets } from "./lib/versions.js";
import { buildPackages, publishedPackages } from "./lib/workspace.js";

const scratch = await fs.mkdtemp(path.join(os.tmpdir(), "procflow-release-"));
const copy = path.join(scratch, "checkout");

try {
  console.error("Applying the changesets to a copy…");
  await snapshot(copy);
  await $({
    cwd: copy,
    quiet: true,
  })`pnpm install --frozen-lockfile --prod=false --filter={.} --filter={./packages/procflow}... 1>&2`;
  await applyChangesets(copy);
  await buildPackages({ root: copy });
  const tarballs = await packTarballs(path.join(scratch, "tarballs"), copy);

  const before = new Map((await publishedPackages()).map(({ name, version }) => [name, version]));
  for (const { name, version } of await publishedPackages(copy)) {
    const change = version === before.get(name) ? `stays at ${version}` : `${before.get(name)} -> ${version}`;
    console.log(`${name.padEnd(22)} ${change.padEnd(18)} ${tarballs[name]?.file}`);
  }
  console.log("\nNothing was published, and the checkout is unchanged.");
} finally {
  await fs.remove(copy);
}
