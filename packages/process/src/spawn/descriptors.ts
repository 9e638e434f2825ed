import { execFileSync } from "node:child_process";
import { constants, mkdtempSync, openSync, rmSync } from "node:fs";
import { Socket } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Readable } from "node:stream";

// All that leans on how Node holds descriptors. Callers fall back to moving the bytes in JavaScript.

const ON_NODE_POSIX = process.platform !== "win32" && !process.versions.bun && !process.versions.deno;

type WithHandle = Readable & { _handle?: { setBlocking?(blocking: boolean): unknown } | null };

/** Whether one child's output can serve as another's stdin, and be taken back afterwards. */
export function canLend(stream: WithHandle): boolean {
  return ON_NODE_POSIX && typeof stream._handle?.setBlocking === "function";
}

/** Starting a child makes its stdin blocking, our copy included. Reading it so would freeze the event loop. */
export function takeBack(stream: WithHandle): void {
  stream._handle?.setBlocking?.(false);
}

/** Makes a pipe whose writing end can be given to a child twice. Node has no call for this but a FIFO. */
export function openPipe(): { readEnd: Readable; writeEnd: number } | undefined {
  if (!ON_NODE_POSIX) return undefined;
  let folder: string | undefined;
  let readEnd: Readable | undefined;
  try {
    folder = mkdtempSync(join(tmpdir(), "procflow-"));
    const path = join(folder, "pipe");
    execFileSync("mkfifo", [path], { stdio: "ignore", env: { PATH: `/usr/bin:/bin:${process.env.PATH}` } });
    const fd = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
    readEnd = new Socket({ fd, readable: true, writable: false });
    return { readEnd, writeEnd: openSync(path, constants.O_WRONLY) };
  } catch {
    // No mkfifo, or no folder to write in.
    readEnd?.destroy();
    return undefined;
  } finally {
    if (folder) rmSync(folder, { recursive: true, force: true });
  }
}
