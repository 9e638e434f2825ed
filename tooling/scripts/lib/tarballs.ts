import { $, fs, path, YAML } from "zx";
import { type Manifest, publishedPackages, ROOT } from "./workspace.js";

export interface Tarball {
  file: string;
  /** That file and those of the packages it needs, which no registry has yet. */
  withSiblings: string[];
}

/** Packs the built packages into `folder`, which is emptied first. Gives each package's tarball by its name. */
export async function packTarballs(folder: string, root = ROOT): Promise<Record<string, Tarball>> {
  await fs.emptyDir(folder);
  const packages = new Map((await publishedPackages(root)).map((manifest) => [manifest.name, manifest]));
  const fileOf = ({ name, version }: Manifest) =>
    path.join(folder, `${name.replace("@", "").replace("/", "-")}-${version}.tgz`);
  const needs = (manifest: Manifest): Manifest[] => [
    manifest,
    ...Object.keys(manifest.dependencies ?? {}).flatMap((name) => {
      const sibling = packages.get(name);
      return sibling ? needs(sibling) : [];
    }),
  ];

  const tarballs: Record<string, Tarball> = {};
  for (const [name, manifest] of packages) {
    // Unlike npm, pnpm turns `workspace:` ranges into versions and adds the workspace's licence.
    await $({ cwd: manifest.folder, quiet: true })`pnpm pack --out ${fileOf(manifest)} 1>&2`;
    tarballs[name] = { file: fileOf(manifest), withSiblings: [...new Set(needs(manifest).map(fileOf))] };
  }
  return tarballs;
}

/** Text for pnpm-workspace.yaml. pnpm looks for siblings in the registry even when given their tarballs. */
export function pnpmOverrides(tarballs: Record<string, Tarball>): string {
  const entries = Object.entries(tarballs).map(([name, { file }]) => [name, `file:${file}`]);
  return YAML.stringify({ overrides: Object.fromEntries(entries) });
}
