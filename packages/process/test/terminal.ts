import { execFileSync, spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, vi } from "vitest";
import { PACKAGE, scratchFolder } from "./children.js";

/** Runs `body` as a program under tmux. The screen then shows its status, and whether the terminal is left raw. */
export function runInTerminal(skip, body, files = {}) {
  skip(spawnSync("tmux", ["-V"]).status !== 0, "tmux is not installed");
  const cwd = scratchFolder();
  const tmux = (...args) => execFileSync("tmux", ["-S", join(cwd, "socket"), ...args], { encoding: "utf8" });
  const main = `import { $, enumerate, run } from "${PACKAGE}";\n${body}`;
  for (const [name, text] of Object.entries({ ...files, "main.mjs": main }))
    writeFileSync(join(cwd, name), text);
  const mode = "stty -a | grep -q -e -icanon && echo left raw || echo left cooked";
  const session = `trap : INT; '${process.execPath}' main.mjs; echo "status $?"; ${mode}; sleep 60`;
  tmux("-f", "/dev/null", "new-session", "-d", "-c", cwd, "sh", "-c", session);
  onTestFinished(() => void tmux("kill-server"));
  const screen = () => tmux("capture-pane", "-p");
  const shows = (text) => vi.waitFor(() => expect(screen()).toContain(text), 20_000);
  return { cwd, screen, shows, type: (...keys) => tmux("send-keys", ...keys) };
}
