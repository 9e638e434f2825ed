// Lints, builds, type-checks and tests. Arguments go to Turborepo: `npm test -- --force`.
import { $, which } from "zx";
import { ROOT, TURBO_OFFLINE } from "./lib/workspace.js";

// Part of each test's cache key. Suites skip where a program is missing, and must run once it is there.
const programs = [
  "chromium",
  "ssh",
  "chromium-browser",
  "google-chrome",
  "firefox-esr",
  "tmux",
  "mlr",
  "parallel",
  "wine",
  "psql",
  "mariadb",
  "soffice",
];
const found = programs.filter((program) => which.sync(program, { nothrow: true }));
const PROCFLOW_TEST_MACHINE = [process.version, process.platform, ...found].join(" ");

const env = { ...process.env, ...TURBO_OFFLINE, PROCFLOW_TEST_MACHINE };
const shell = $({ cwd: ROOT, env, stdio: "inherit", nothrow: true });

const flags = ["--continue=dependencies-successful", ...process.argv.slice(2)];
const lint = await shell`biome ci --error-on-warnings .`;
const tasks = await shell`turbo run build typecheck test ${flags}`;

if (!lint.ok) console.error("Biome found faults, listed at the top. `pnpm format` mends most of them.");
process.exitCode = lint.ok && tasks.ok ? 0 : 1;
