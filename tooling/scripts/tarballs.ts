// Packs every package into build/tarballs, and prints how to install each.
import { fs, path, quote } from "zx";
import { packTarballs, pnpmOverrides, type Tarball } from "./lib/tarballs.js";
import { buildPackages, ROOT } from "./lib/workspace.js";

const folder = path.join(ROOT, "build/tarballs");
const overrides = path.join(folder, "overrides.yaml");

await buildPackages();
const tarballs = await packTarballs(folder);
const umbrella = tarballs.procflow as Tarball;
await fs.writeFile(overrides, pnpmOverrides(tarballs));

console.log("\nWith npm, run one of these in your project.");
for (const [name, { withSiblings }] of Object.entries(tarballs)) {
  console.log(`\n# ${name}\nnpm install ${withSiblings.map(quote).join(" ")}`);
}
console.log("\nWith pnpm, add the overrides to your project, and then only the tarballs that you import.\n");
console.log(`cat ${quote(overrides)} >> pnpm-workspace.yaml\npnpm add ${quote(umbrella.file)}`);
