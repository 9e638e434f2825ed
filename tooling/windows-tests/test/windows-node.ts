import { execFileSync, spawn, spawnSync } from "node:child_process";
import { closeSync, openSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fetchNodeForWindows } from "@procflow/scripts/node-builds";
import { expect, vi } from "vitest";

const ON_WINDOWS = process.platform === "win32";

export const hasWindows =
  ON_WINDOWS || (process.arch === "x64" && spawnSync("wine", ["--version"]).status === 0);

/** Node for Windows: this one, or node.exe under a Wine of its own in `folder`. */
export async function windowsNode(folder) {
  const { NODE_OPTIONS, NODE_PATH, FORCE_COLOR, DISPLAY, ...env } = process.env;
  if (ON_WINDOWS) return { run: (...args) => run([process.execPath, ...args], folder, env), stop() {} };

  Object.assign(env, {
    WINEPREFIX: join(folder, "wine"),
    WINEDEBUG: "-all",
    // No offer to install Mono and Gecko, and no entries in the user's menus.
    WINEDLLOVERRIDES: "mscoree,mshtml,winemenubuilder.exe=",
    LC_ALL: "C.UTF-8",
  });
  const words = ["wine", await fetchNodeForWindows("20.20", join(folder, "node"))];
  // Node refuses the Windows 7 that Wine claims to be.
  execFileSync("wine", ["winecfg", "-v", "win10"], { cwd: folder, env, stdio: "ignore" });
  return {
    /** What a program shows on a console, which Wine makes of a terminal. Undefined without tmux. */
    screenOf:
      spawnSync("tmux", ["-V"]).status === 0
        ? (...args) => screenOf([...words, ...args], folder, env)
        : undefined,
    run: (...args) => run([...words, ...args], folder, env),
    // It ends the processes of this WINEPREFIX alone, and fails if they have gone by themselves.
    stop: () => void spawnSync("wineserver", ["-k"], { env, stdio: "ignore" }),
  };
}

let runs = 0;

/** Under Wine, Node cannot write to a pipe of the host's, so the output goes through a file. */
async function run([program, ...args], cwd, env) {
  const log = join(cwd, `output-${runs++}.txt`);
  const fd = openSync(log, "a");
  const child = spawn(program, args, { cwd, env, stdio: ["ignore", fd, fd] });
  closeSync(fd);
  const code = await new Promise((resolve, reject) => child.on("exit", resolve).on("error", reject));
  return { code, output: readFileSync(log, "utf8") };
}

async function screenOf(words, cwd, env) {
  const tmux = (...args) =>
    execFileSync("tmux", ["-u", "-S", join(cwd, "tmux"), ...args], { env, encoding: "utf8" });
  tmux(
    "-f",
    "/dev/null",
    "new-session",
    "-d",
    "-c",
    cwd,
    "sh",
    "-c",
    '"$@"; echo the end; sleep 120',
    "sh",
    ...words,
  );
  try {
    await vi.waitFor(() => expect(tmux("capture-pane", "-p")).toContain("the end"), {
      timeout: 100_000,
      interval: 200,
    });
    return tmux("capture-pane", "-p");
  } finally {
    tmux("kill-server");
  }
}
