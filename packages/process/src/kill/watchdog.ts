import { spawn } from "node:child_process";
import type { Socket } from "node:net";
import { isMainThread } from "node:worker_threads";
import { toolEnvironment } from "../spawn/descriptors.js";
import type { Family } from "./family.js";

/**
 * Each line that it reads has the tenths of a second until SIGKILL, and then the ids of the children. At the
 * end of its input it ends those of the last line, with their descendants in our process group. It runs as
 * an orphan, since a thread that has gone reaps nothing.
 */
const SCRIPT = `
trap '' HUP INT TERM
tree() { for pid; do echo $pid; tree $(pgrep -g 0 -P $pid); done; }
{
  while read -r line; do set -- $line; done
  [ $# -gt 1 ] || exit
  patience=$1; shift
  pids=$(tree "$@")
  kill $pids
  while [ -n "$pids" ] && [ $((patience -= 1)) -ge 0 ]; do
    sleep 0.1
    pids=$(for pid in $pids; do kill -0 $pid && echo $pid; done)
  done
  [ -z "$pids" ] || kill -9 $pids
} <&3 &`;
const MAX_PATIENCE = 2 ** 31 - 1;

/** `null` where none is needed, or none can be had. */
let watchdog: Socket | null | undefined;

/**
 * A worker hears neither of the program's exit, nor of a signal, nor of its own `terminate()`. But each of
 * them closes its pipes, so a worker's children are watched by a shell at the far end of one.
 */
export function tellWatchdog(families: Iterable<Family>): void {
  if (watchdog === undefined) watchdog = startWatchdog();
  if (watchdog === null) return;
  const running = [...families].filter(({ childPid }) => childPid !== undefined);
  const killTimeout = Math.max(0, ...running.map((family) => family.killTimeout));
  const patience = Math.min(Math.ceil(killTimeout / 100), MAX_PATIENCE);
  watchdog.write(`${[patience, ...running.map(({ childPid }) => childPid)].join(" ")}\n`);
}

function startWatchdog(): Socket | null {
  // On Windows, Node has the system end the children with their parent.
  if (process.platform === "win32" || isMainThread) return null;
  try {
    const shell = spawn("/bin/sh", ["-c", SCRIPT, "procflow-watchdog"], {
      cwd: "/",
      env: toolEnvironment(),
      stdio: ["ignore", "ignore", "ignore", "pipe"],
    });
    const pipe = shell.on("error", () => {}).stdio[3] as Socket;
    pipe.on("error", () => {}).unref();
    return pipe;
  } catch {
    // Commands can run without it.
    return null;
  }
}
