import { spawn } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, vi } from "vitest";
import { psTable } from "../src/kill/process-table.js";

/** The built package, for programs that run in a process of their own. */
export const PACKAGE = new URL("../dist/index.js", import.meta.url).href;

export const sh = (script) => ["sh", "-c", script];

export const failureOf = (promise) =>
  promise.then(
    (value) => Promise.reject(new Error(`Expected a failure, but got ${JSON.stringify(value)}`)),
    (error) => error,
  );

/** Zombies count as gone: in a container nobody may ever reap them. */
export function isRunning(pid) {
  if (!(Number(pid) > 1)) throw new Error(`Not a process id: ${pid}`);
  if (process.platform !== "linux") return psTable.list().some((entry) => entry.pid === Number(pid));
  try {
    return !/\) [ZX] /.test(readFileSync(`/proc/${Number(pid)}/stat`, "utf8"));
  } catch {
    return false;
  }
}

export const gone = (...pids) => vi.waitFor(() => expect(pids.filter(isRunning)).toEqual([]), 10_000);

/** Ends a process that the test left running on purpose. */
export function endAfterTest(pid) {
  onTestFinished(() => void (isRunning(pid) && process.kill(Number(pid), "SIGKILL")));
}

export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "procflow-test-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Runs `body` as a program that has imported the package, behind the words `before` if there are any. */
export function startProgram(body, before = []) {
  const code = `import { $, run, enumerate, read, Process } from "${PACKAGE}";\n${body}`;
  const [program, ...args] = [...before, process.execPath, "--input-type=module", "-e", code];
  const child = spawn(program, args);
  onTestFinished(() => void child.kill("SIGKILL"));
  const printed = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"])
    child[name].setEncoding("utf8").on("data", (chunk) => {
      printed[name] += chunk;
    });
  return {
    child,
    firstOutput: new Promise((resolve) =>
      child.stdout.once("data", (chunk) => resolve(String(chunk).trim())),
    ),
    done: new Promise((resolve) =>
      child.on("close", (code, signal) => resolve({ code, signal, ...printed })),
    ),
  };
}
