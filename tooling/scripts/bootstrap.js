// Usage: node bootstrap.js <script> [arguments]
// Installs what a script of this folder needs, with the pinned pnpm, and then runs it.
// Nothing is installed when this file runs, so it is JavaScript, and uses Node and npx alone.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { basename } from "node:path";

const root = new URL("../..", import.meta.url);
const { packageManager } = JSON.parse(readFileSync(new URL("package.json", root), "utf8"));
const [script, ...args] = process.argv.slice(2);

// `prepare` is there for installs from git. pnpm also runs it on every install of the workspace, the one
// below included, and gets its bundle from `prepack`.
const { npm_lifecycle_event: hook, npm_execpath: caller = "" } = process.env;
if (hook === "prepare" && basename(caller).includes("pnpm")) process.exit(0);

// npm hands its flags down as variables. These say how to install procflow, and not how to build it.
const INHERITED_FLAGS = /^npm_config_(global|location|omit|only|production|dry_run)$/i;
const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !INHERITED_FLAGS.test(name)));

// Only the checks need the manual's and the benchmarks' dependencies.
const scope = script === "check" ? [] : ["--filter={.}", "--filter={./tooling/scripts}..."];

console.error("Installing the build tools…");
pnpm(
  ["install", "--frozen-lockfile", "--prod=false", "--config.confirmModulesPurge=false", ...scope],
  "pipe",
);
pnpm(["exec", "tsx", `tooling/scripts/${script}.ts`, ...args], "inherit");

/**
 * Exits if pnpm fails. Output that was held back is shown only then.
 * @param {string[]} words
 * @param {"pipe" | "inherit"} stdio
 */
function pnpm(words, stdio) {
  const npx = ["--yes", "--prefer-offline", packageManager, ...words];
  const { status, error, stdout, stderr } = spawnSync("npx", npx, { cwd: root, env, stdio });
  if (status === 0) return;
  if (error) console.error(`Could not run npx, which comes with npm: ${error.message}`);
  process.stderr.write(`${stdout ?? ""}${stderr ?? ""}`);
  process.exit(status ?? 1);
}
