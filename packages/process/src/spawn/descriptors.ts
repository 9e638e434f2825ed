import type { ChildProcess } from "node:child_process";
import { execFileSync, spawn } from "node:child_process";
import { closeSync, constants, mkdtempSync, openSync, readlinkSync, rmSync, writeSync } from "node:fs";
import { Socket } from "node:net";
import { tmpdir } from "node:os";
import type { Readable } from "node:stream";

// All that leans on how a runtime holds descriptors. Callers fall back to moving the bytes in JavaScript.

const ON_NODE = !process.versions.bun && !process.versions.deno;
const ON_POSIX = process.platform !== "win32";

type WithHandle = Readable & { _handle?: { fd?: number; setBlocking?(blocking: boolean): unknown } | null };

/** Whether one child's output can serve as another's stdin, and be taken back afterwards. */
export function canLend(stream: WithHandle): boolean {
  return ON_NODE && ON_POSIX && typeof stream._handle?.setBlocking === "function";
}

/** Starting a child makes its stdin blocking, our copy included. Reading it so would freeze the event loop. */
export function takeBack(stream: WithHandle): void {
  stream._handle?.setBlocking?.(false);
}

/** Whether the other end of a child's socket is still open, without taking a byte from it. False if unknown. */
export function hasWriter(stream: WithHandle): boolean {
  try {
    // An empty write sends nothing, but fails once the other end has closed.
    writeSync(stream._handle?.fd as number, new Uint8Array(0));
    return true;
  } catch {
    return false;
  }
}

/** Makes a pipe whose writing end can be given to a child twice. Node has no call for this, so it is a FIFO. */
export function openPipe(): { readEnd: Readable; writeEnd: number } | undefined {
  if (!ON_POSIX) return undefined;
  const toClose: number[] = [];
  let folder: string | undefined;
  try {
    folder = mkdtempSync(`${tmpdir()}/procflow-`);
    const path = `${folder}/pipe`;
    execFileSync("mkfifo", [path], { stdio: "ignore", env: toolEnvironment() });
    // Opening one end waits for the other, unless both are open already.
    toClose.push(openSync(path, constants.O_RDWR));
    const writeEnd = openSync(path, constants.O_WRONLY);
    toClose.push(writeEnd);
    const readEnd = streamFrom(openSync(path, constants.O_RDONLY));
    toClose.pop();
    return { readEnd, writeEnd };
  } catch {
    // No mkfifo, or no folder to write in.
    return undefined;
  } finally {
    for (const fd of toClose) closeSync(fd);
    if (folder) rmSync(folder, { recursive: true, force: true });
  }
}

/**
 * Takes over a FIFO. Only Node can watch a descriptor, and macOS would not tell it when the last writer has
 * left. Elsewhere `cat` relays it, and ends when it does.
 */
function streamFrom(fd: number): Readable {
  if (ON_NODE && process.platform !== "darwin") return new Socket({ fd, readable: true, writable: false });
  try {
    const relay = spawn("cat", { stdio: [fd, "pipe", "ignore"], env: toolEnvironment() });
    relay.on("error", () => {}).unref();
    if (relay.pid === undefined || !relay.stdout) throw new Error("cat did not start.");
    return relay.stdout;
  } finally {
    closeSync(fd);
  }
}

/**
 * What /proc calls the file that a child was given as stdout, by which its other holders can be known.
 * `given` is our descriptor of it, and is left out for a new pipe, whose far end Node has closed already.
 */
export function nameOutput(child: ChildProcess, given?: number): string | undefined {
  if (process.platform !== "linux") return undefined;
  if (given !== undefined) return fileBehind("self", given)?.replace(/^\/dev\/null$/, "") || undefined;
  if (!child.stdout) return undefined;
  const name = fileBehind(child.pid, 1);
  if (name && /^(socket|pipe):/.test(name)) return name;
  // The child was quicker, and has exited or redirected. The two ends of a pair are numbered in a row.
  const ours = fileBehind("self", (child.stdout as WithHandle)._handle?.fd);
  return ours?.replace(/(?<=^socket:\[)\d+/, (inode) => String(Number(inode) + 1));
}

function fileBehind(pid: number | "self" | undefined, fd: number | undefined): string | undefined {
  try {
    return readlinkSync(`/proc/${pid}/fd/${fd}`);
  } catch {
    // The process or the descriptor has gone.
    return undefined;
  }
}

export function toolEnvironment(): NodeJS.ProcessEnv {
  return { PATH: `/usr/bin:/bin:${process.env.PATH}` };
}
