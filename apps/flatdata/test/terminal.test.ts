import { execFileSync, spawnSync } from "node:child_process";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { describeProgress } from "../src/report/progress.js";
import { bin, expectQuiet, folderWith } from "./binary.js";

const hasTmux = spawnSync("tmux", ["-V"]).status === 0;
if (!hasTmux) console.warn("Skipping the terminal tests, which need tmux.");

/** Runs a script in a terminal of its own, and gives a way to wait for what the screen shows. */
function inTerminal(files, script, columns = 120) {
  const { path } = folderWith(files);
  const tmux = (...args) =>
    execFileSync("tmux", ["-u", "-f", "/dev/null", "-S", join(path, "tmux"), ...args], { encoding: "utf8" });
  const line = `flatdata() { "$0" '${bin}' "$@"; }; ${script}; echo done; read -r`;
  tmux(
    "new-session",
    "-d",
    "-x",
    String(columns),
    "-y",
    "20",
    "-c",
    path,
    "bash",
    "-c",
    line,
    process.execPath,
  );
  onTestFinished(() => void tmux("kill-server"));
  return {
    press: (...keys) => tmux("send-keys", ...keys),
    screen: () => expect.poll(() => tmux("capture-pane", "-p").trimEnd(), { timeout: 30_000 }),
  };
}

describe.skipIf(!hasTmux)("on a terminal", () => {
  test.each(["/dev/stdout", "/dev/tty"])("-o %s shows escape sequences as text", async (name) => {
    const { screen } = inTerminal({ "in.csv": "a\nx\x1b[2Jy\n" }, `flatdata csv2tsv in.csv -o ${name}`);
    await screen().toContain("x\\u001b[2Jy");
  });

  test("more values than can be laid out are shown as CSV", async () => {
    const values = Array.from({ length: 25_000 }, (_, index) => `v${index}\n`).join("");
    await inTerminal({ "in.csv": `a\n${values}` }, "flatdata frequency a in.csv")
      .screen()
      .toContain("v24999,1\ndone");
  });

  test("it says what it waits for", async () => {
    const { press, screen } = inTerminal({}, "flatdata count");
    await screen().toMatch(/Waiting for csv on stdin.*Ctrl-D/);
    press("a,b", "Enter", "c,d", "Enter", "C-d");
    await screen().toMatch(/\n1\ndone$/);
  });

  test("progress shows while the work lasts, and is erased", async () => {
    const script = "flatdata csv2tsv in.csv | { read -r < /dev/tty; cat > /dev/null; }";
    const { press, screen } = inTerminal({ "in.csv": "a,b\n".repeat(3e6) }, script);
    await screen().toMatch(/^[\d.]+ MB of 12.0 MB +\d+% +[\d.]+ [kM]B\/s +\d+:\d\d left$/);
    press("C-d");
    await screen().toBe("done");
  });

  test("view fits the window", async () => {
    const files = { "in.csv": `city,note\n${"東京".repeat(20)},${"x".repeat(50)}\n` };
    const { screen } = inTerminal(files, "flatdata view in.csv", 24);
    await screen().toBe("city         note\n───────────  ───────────\n東京東京東…  xxxxxxxxxx…\ndone");
  });

  test("converted data cannot drive it", async () => {
    const { screen } = inTerminal({ "in.csv": "a,\x1b[2Jb\n" }, "flatdata csv2csv --crlf in.csv");
    await screen().toBe("a,\\u001b[2Jb\ndone");
  });
});

test("without a terminal there is no progress", async () => {
  expectQuiet(await folderWith().shell("(echo a; sleep 2; echo b) | flatdata count"), "1\n");
});

test("progress has percent and time left only where the size is known", () => {
  expect(describeProgress(5e8, 2e9, 25)).toBe("500.0 MB of 2.0 GB  25%  20.0 MB/s  1:15 left");
  expect(describeProgress(1500, undefined, 2)).toBe("1.5 kB  750 B/s");
});
