// node read-back.js <job> <command…>. Runs a command that writes a file to stdout, and then a job of formats.js on it.
import { execFileSync } from "node:child_process";
import { closeSync, mkdtempSync, openSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const [job = "", command = "", ...args] = process.argv.slice(2);
const folder = mkdtempSync(join(tmpdir(), "procflow-bench-"));
try {
  const file = join(folder, "written");
  const output = openSync(file, "w");
  execFileSync(command, args, { stdio: ["ignore", output, "inherit"] });
  closeSync(output);
  execFileSync(process.execPath, ["dist/formats.js", job, file], { stdio: "inherit" });
} finally {
  rmSync(folder, { recursive: true });
}
