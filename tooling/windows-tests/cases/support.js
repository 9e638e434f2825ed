import assert from "node:assert/strict";
import { mkdirSync, mkdtempSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";

assert.equal(process.platform, "win32");

/** A hang fails its own case. */
export const LIMIT = { timeout: 120_000 };

export const node = (code) => [process.execPath, "--input-type=module", "-e", code];

/** A new folder with these files in it. Its name has a space, as many on Windows do. */
export function folderWith(files = {}) {
  const folder = mkdtempSync(resolve("my files-"));
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  return folder;
}

export function isRunning(pid) {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}
