// Shows a sample file and a small job, and runs that job.
import { $, chalk, fs, path } from "zx";
import { buildPackages, ROOT } from "./lib/workspace.js";

const SAMPLE = "apps/docs/samples/orders.csv";
const RESULT = "build/large.jsonl";
const JOB = "tooling/scripts/sample-job.js";

// Declarations are most of the build's time and the job needs none, but a developer's editor keeps its own.
await buildPackages({ types: fs.existsSync(path.join(ROOT, "packages/procflow/dist/index.d.ts")) });

await show("The input", SAMPLE);
await show("The job", JOB);
await fs.ensureDir(path.join(ROOT, "build"));
await $({ cwd: ROOT, stdio: "inherit" })`${process.execPath} ${JOB}`;
await show("The result", RESULT);
console.log(`\nChange the job and run it again with: node ${JOB}`);

async function show(title: string, file: string): Promise<void> {
  const text = await fs.readFile(path.join(ROOT, file), "utf8");
  console.log(`\n${chalk.bold(title)}: ${file}\n\n${text.trimEnd()}`);
}
