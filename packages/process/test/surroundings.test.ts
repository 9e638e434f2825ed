import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { run } from "../src/index.js";
import { endAfterTest, gone, isRunning, PACKAGE, scratchFolder, sh, startProgram } from "./children.js";

const ON_LINUX = process.platform === "linux";
const works = (program, ...args) => spawnSync(program, args).status === 0;

describe("a descendant in a session of its own", () => {
  /** A starter that lives on, and prints the id of what it started. */
  const starter = (stdio, rest = "setTimeout(() => {}, 30_000)") => [
    process.execPath,
    "-e",
    `const child = child_process.spawn("sleep", ["30"], { detached: true, stdio: ${JSON.stringify(stdio)} });
     console.log(String(child.pid)); ${rest}`,
  ];

  async function survives(command, options = {}) {
    const running = run(options, ...command);
    const pid = await running.waitFor(/^\d+$/);
    endAfterTest(pid);
    running.kill();
    await running.status;
    return isRunning(pid);
  }

  test.each([
    ["has no streams, and a starter that lives", starter("ignore")],
    ["logs through a pipe of its own", starter("pipe")],
    [
      "does so as an orphan",
      [...sh('"$@" >out; cat out; exec sleep 30'), "sh", ...starter("pipe", "process.exit()")],
    ],
  ])("survives if it %s", async (_, command) => {
    expect(await survives(command, { cwd: scratchFolder() })).toBe(true);
  });

  test.runIf(ON_LINUX).each(["tee", "merge"])(
    "is ended if it holds the output (stderr: %s)",
    async (stderr) => {
      expect(await survives(starter(["ignore", "ignore", 1]), { stderr })).toBe(false);
    },
  );
});

test.runIf(ON_LINUX)("a child whose main thread has ended is still ended", async ({ skip }) => {
  const cwd = scratchFolder();
  const source = `#include <pthread.h>
    #include <stdio.h>
    #include <unistd.h>
    void *wait_on(void *main) { pthread_join((pthread_t)main, 0); puts("alone"); fflush(stdout); sleep(30); return 0; }
    int main(void) { pthread_t other; pthread_create(&other, 0, wait_on, (void *)pthread_self()); pthread_exit(0); }`;
  writeFileSync(join(cwd, "main.c"), source);
  skip(!works("cc", "-pthread", "-o", join(cwd, "main"), join(cwd, "main.c")), "no C compiler");
  const command = run({ cwd, killTimeout: 100 }, ...sh("trap '' TERM; exec ./main"));
  await command.waitFor("alone");
  command.kill();
  expect((await command.status).signal).toBe("SIGKILL");
});

describe.runIf(ON_LINUX && works("unshare", "--pid", "--fork", "true"))("in a pid namespace", () => {
  const UNSHARE = ["unshare", "--pid", "--fork", "--kill-child"];

  test("whose /proc is another's, a timeout ends the child", async () => {
    const body = `console.log((await run({ timeout: 50 }, "sleep", 30).status).signal);`;
    expect((await startProgram(body, UNSHARE).done).stdout).toBe("SIGTERM\n");
  });

  test("SIGTERM ends the first process, which is immune to it, and keeps the old file", async () => {
    const folder = scratchFolder();
    const file = join(folder, "out");
    writeFileSync(file, "old");
    const body = `
      async function* slow() { yield "new"; process.kill(1); await new Promise((end) => setTimeout(end, 30_000)); }
      if (process.pid === 1) await enumerate(slow()).writeTo(${JSON.stringify(file)});`;
    expect(await startProgram(body, UNSHARE).done).toMatchObject({ code: 143, stderr: "" });
    expect([readdirSync(folder), readFileSync(file, "utf8")]).toEqual([["out"], "old"]);
  });
});

test.each([
  ["the program exits", "process.exit(0)", ""],
  ["the program is killed", 'process.kill(process.pid, "SIGKILL")', ""],
  ["it is terminated", "worker.terminate(); setTimeout(() => {}, 30_000)", ""],
  ["the program exits, though they ignore SIGTERM", "process.exit(0)", "trap '' TERM;"],
])("the children of a worker end when %s", async (_, end, trap) => {
  const file = join(scratchFolder(), "worker.mjs");
  const script = `${trap} sleep 30 & echo $$ ${works("sh", "-c", "command -v pgrep") ? "$!" : ""}; wait`;
  writeFileSync(
    file,
    `import { parentPort } from "node:worker_threads";
     import { run } from "${PACKAGE}";
     await run("true").status;
     parentPort.postMessage(await run({ killTimeout: 200 }, "sh", "-c", ${JSON.stringify(script)}).waitFor(/./));`,
  );
  const program = startProgram(`
    const { Worker } = await import("node:worker_threads");
    const worker = new Worker(${JSON.stringify(file)}, { execArgv: [] });
    worker.on("message", (pids) => process.stdout.write(pids, () => { ${end} }));`);
  const pids = (await program.firstOutput).split(" ");
  pids.forEach(endAfterTest);
  await gone(...pids);
});

test("under fake timers, timeout and killTimeout still fire", async () => {
  vi.useFakeTimers({
    toFake: ["setTimeout", "setImmediate", "queueMicrotask", "performance", "hrtime", "Date"],
  });
  onTestFinished(() => void vi.useRealTimers());
  const stubborn = run({ killTimeout: 50 }, ...sh("trap '' TERM; echo ready; sleep 30"));
  await stubborn.waitFor("ready");
  stubborn.kill();
  expect((await stubborn.status).signal).toBe("SIGKILL");
  expect((await run({ timeout: 20 }, "sleep", 30).status).timedOut).toBe(true);
});

test("on macOS's path, merged output keeps its order and ends", async () => {
  const asMacOS = `data:text/javascript,Object.defineProperty(process,"platform",{value:"darwin"})`;
  const body = `
    const script = "for n in 1 2 3; do echo out; echo err >&2; done";
    const merged = () => run({ stderr: "merge" }, "sh", "-c", script);
    console.log(process.platform, (await merged().lines.collect()).join(), Number(await merged().run("wc", "-l").text()));`;
  const { stdout } = await startProgram(body, ["env", `NODE_OPTIONS=--import=${encodeURI(asMacOS)}`]).done;
  expect(stdout).toBe("darwin out,err,out,err,out,err 6\n");
});
