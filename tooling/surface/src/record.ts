// Usage: pnpm --filter @procflow/surface record [built checkout]
// Adds a folder to released/ for a checkout that has been released: by default, this one.
import { execFileSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { commandsOf, flagsOf } from "./flags.js";
import { promisesOf } from "./promises.js";

const root = resolve(process.argv[2] ?? fileURLToPath(new URL("../../..", import.meta.url)));
const commit = execFileSync("git", ["rev-parse", "--short=7", "HEAD"], {
  cwd: root,
  encoding: "utf8",
}).trim();
const release = new URL(`../released/${commit}/`, import.meta.url);
mkdirSync(release, { recursive: true });
const write = (name: string, text: string) => writeFileSync(new URL(name, release), text);

const entries: Record<string, string[]> = {};
for (const name of readdirSync(join(root, "packages"))) {
  const folder = join(root, "packages", name);
  const manifest: { name: string; exports: Record<string, string> } = JSON.parse(
    readFileSync(join(folder, "package.json"), "utf8"),
  );
  const declarations = new Map<string, string>();
  for (const [subpath, file] of Object.entries(manifest.exports)) {
    if (subpath.startsWith("./internal")) continue;
    const specifier = manifest.name + subpath.slice(1);
    const isCode = file.endsWith(".js");
    entries[specifier] = isCode ? Object.keys(await import(join(folder, file))) : [];
    if (isCode) declarations.set(specifier, join(folder, file.replace(/\.js$/, ".d.ts")));
  }
  const values = new Set([...declarations.keys()].flatMap((specifier) => entries[specifier] ?? []));
  write(`${name}.txt`, promisesOf(join(folder, "dist"), declarations, values));
}

const bin = join(root, "apps/flatdata/dist/flatdata.js");
const flatdata = Object.fromEntries(commandsOf(bin).map((command) => [command, flagsOf(bin, command)]));
const lines = (lists: Record<string, string[]>) =>
  Object.entries(lists)
    .map(([name, list]) => `${[name, ...list].join("\t")}\n`)
    .join("");
write("values.tsv", lines(entries));
write("flatdata.tsv", lines(flatdata));
