import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { buffer, text } from "node:stream/consumers";
import { fileURLToPath } from "node:url";
import { expect, onTestFinished } from "vitest";

export const bin = fileURLToPath(new URL("../dist/flatdata.js", import.meta.url));
// Extra certificates only slow each start of Node.
const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined, NODE: process.execPath, BIN: bin };

/** Starts a program, which is ended with the test at the latest. */
export function start(command, args, cwd?) {
  const child = spawn(command, args, { cwd, env });
  child.stdin.on("error", () => {});
  onTestFinished(() => void child.kill());
  return child;
}

export const startFlatdata = (args, cwd?) => start(process.execPath, [bin, ...args], cwd);

export async function outcome(child) {
  const [bytes, stderr, [code, signal]] = await Promise.all([
    buffer(child.stdout),
    text(child.stderr),
    once(child, "close"),
  ]);
  return { bytes, stdout: bytes.toString(), stderr, code, signal };
}

/** Runs the built binary with `input` on a pipe. A string of arguments is split at spaces. */
export function flatdata(args, input: string | Uint8Array = "", cwd?) {
  const child = startFlatdata(typeof args === "string" ? args.split(" ") : args, cwd);
  child.stdin.end(input);
  return outcome(child);
}

/** A folder for one test, with ways to run the binary and shell scripts in it. */
export function folderWith(files = {}) {
  const path = mkdtempSync(join(tmpdir(), "flatdata-"));
  onTestFinished(() => rmSync(path, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) writeFileSync(join(path, name), content);
  return {
    path,
    list: () => readdirSync(path).sort(),
    read: (name) => readFileSync(join(path, name)),
    flatdata: (args, input?) => flatdata(args, input, path),
    shell(script) {
      const prelude = 'set -o pipefail; flatdata() { "$NODE" "$BIN" "$@"; }';
      const child = start("bash", ["-c", `${prelude}; ${script}`], path);
      child.stdin.end();
      return outcome(child);
    },
  };
}

/** Checks for one line on stderr that matches, and for the exit status. */
export function expectLine(result, code, pattern) {
  expect(result.stderr).toMatch(/^flatdata: [^\n]+\n$/);
  expect(result.stderr).toMatch(pattern);
  expect(result.code).toBe(code);
}

export function expectQuiet(result, stdout) {
  expect(result).toMatchObject({ stdout, stderr: "", code: 0 });
}
