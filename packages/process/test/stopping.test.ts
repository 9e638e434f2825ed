import { spawn } from "node:child_process";
import { getEventListeners } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { run, SignalError, TimeoutError } from "../src/index.js";
import { Family } from "../src/kill/family.js";
import { psTable } from "../src/kill/process-table.js";
import { endAfterTest, failureOf, gone, isRunning, scratchFolder, sh, startProgram } from "./children.js";

/** Starts a script whose first line of output is process ids. */
async function started(options, script) {
  const command = run(options, ...sh(script));
  const reader = command.lines[Symbol.asyncIterator]();
  const pids = (await reader.next()).value.split(" ");
  pids.forEach(endAfterTest);
  return { command, reader, pids };
}

describe("stopping early", () => {
  test.each([
    ["fast", ""],
    ["slow", ".map((line) => new Promise((resolve) => setTimeout(resolve, 10, line)))"],
  ])("100 times with a %s consumer makes no noise and leaves no process", async (_, consume) => {
    const { code, stdout, stderr } = await startProgram(`
      for (let round = 0; round < 100; round++) {
        const [yes, seq] = [run("yes"), run("seq", "inf")];
        const head = yes.run("head", "-n1");
        const lines = await Promise.all([head.lines${consume}.collect(), seq.lines${consume}.first]);
        console.log(lines.join(), yes.pid, seq.pid);
      }`).done;
    expect([code, stderr]).toEqual([0, ""]);
    const rounds = stdout
      .trim()
      .split("\n")
      .map((line) => line.split(" "));
    expect(rounds.map(([lines]) => lines)).toEqual(Array(100).fill("y,1"));
    expect(rounds.flatMap(([, ...pids]) => pids).filter(isRunning)).toEqual([]);
  });

  test("makes no noise on an inherited stderr either", async () => {
    const program = startProgram(`
      await run({ stderr: "inherit" }, "yes").run("head", "-n1").toStdout();
      await run({ stderr: "inherit" }, "seq", "inf").lines.take(1).toStdout();`);
    expect(await program.done).toMatchObject({ code: 0, stdout: "y\n1\n", stderr: "" });
  });

  test("does not wait for a child that sleeps, and ends its descendants", async () => {
    const command = run(...sh("sleep 30 & echo $!; wait"));
    await gone(await command.lines.first, command.pid);
    expect(await command.status).toEqual({ success: false, code: null, signal: "SIGTERM" });
  });

  test("waits for a child that ignores SIGTERM until it is killed", async () => {
    const command = run({ killTimeout: 800 }, ...sh("trap '' TERM; echo a; sleep 30"));
    await command.lines.first;
    expect(isRunning(command.pid)).toBe(false);
    expect((await command.status).signal).toBe("SIGKILL");
  });

  test("lets a child that is just finishing finish, and does not throw its error", async () => {
    const cwd = scratchFolder();
    const command = run({ cwd }, ...sh("echo a; sleep 0.02; echo b; : >finished; exit 1"));
    expect(await command.lines.first).toBe("a");
    expect((await command.status).code).toBe(1);
    expect(existsSync(join(cwd, "finished"))).toBe(true);
  });

  test("by disposing ends a command that was never read", async () => {
    const command = run("sleep", 30);
    await command[Symbol.asyncDispose]();
    await gone(command.pid);
  });

  test("by disposing of a first stage is a failure to the next, whose input was cut short", async () => {
    const source = run("sleep", 30);
    const failure = failureOf(source.run("cat").text());
    await source[Symbol.asyncDispose]();
    expect((await failure).cause).toBeInstanceOf(SignalError);
  });
});

describe("timeout", () => {
  test.each([
    ["a grandchild", "sleep 30 & echo $!"],
    ["an orphan of a shell that runs on", "(sleep 30 & echo $!); sleep 30"],
    ...(process.platform === "linux" ? [["an orphan in a new session", "setsid sleep 30 & echo $!"]] : []),
  ])("ends %s that holds the pipe", async (_, script) => {
    const { reader, pids } = await started({ timeout: 500 }, script);
    const error = await failureOf(reader.next());
    expect(error).toBeInstanceOf(TimeoutError);
    expect(error.message).toMatch(/timed out after 500 ms: sh -c/);
    expect(pids.filter(isRunning)).toEqual([]);
  });

  test("settles when the pipe is held by a process that cannot be traced", async () => {
    const { reader, pids } = await started({ timeout: 500 }, "env -i sleep 30 & echo $!");
    expect(await failureOf(reader.next())).toBeInstanceOf(TimeoutError);
    expect(isRunning(pids[0])).toBe(true);
  });

  test.each(["", "; sleep 30"])(
    "settles when such a process holds the pipe to a next stage (%j)",
    async (rest) => {
      const script = `(env -i sleep 30 & echo $!)${rest}`;
      const pipeline = run({ timeout: 500 }, ...sh(script)).run("cat");
      const reader = pipeline.lines[Symbol.asyncIterator]();
      const orphan = (await reader.next()).value;
      endAfterTest(orphan);
      expect((await failureOf(reader.next())).cause).toBeInstanceOf(TimeoutError);
      expect([orphan, pipeline.pid].map(isRunning)).toEqual([true, false]);
    },
  );

  test("lets a slow next stage finish what it was given", async () => {
    const pipeline = run({ timeout: 500 }, ...sh("echo a; sleep 30")).run(...sh("sleep 1.5; cat"));
    expect(await pipeline.result()).toMatchObject({ success: false, stdout: "a\n" });
  });

  test("of a first or a last stage ends the whole pipeline", async () => {
    const first = run({ timeout: 200 }, ...sh("sleep 30 & echo hi")).run("cat");
    expect((await failureOf(first.text())).cause).toBeInstanceOf(TimeoutError);
    const source = run("sleep", 30);
    expect(await failureOf(source.run({ timeout: 200 }, "cat").text())).toBeInstanceOf(TimeoutError);
    expect(isRunning(source.pid)).toBe(false);
  });

  test("does not count the time that a reader or a later stage takes", async () => {
    const read = run({ timeout: 1000 }, "seq", 20_000).lines.map((line, n) => (n ? line : sleep(1300)));
    const piped = run({ timeout: 1000 }, "echo", "a").run(...sh("sleep 1.3; cat"));
    expect(await Promise.all([read.count(), piped.text()])).toEqual([20_000, "a\n"]);
  });

  test("is no success even if the child then exits with 0", async () => {
    const result = await run({ timeout: 500 }, ...sh("trap 'exit 0' TERM; echo a; sleep 30 & wait")).result();
    expect(result).toMatchObject({ success: false, stdout: "a\n" });
  });
});

describe("kill", () => {
  test("ends a shell that ignores SIGTERM, and its child, after killTimeout", async () => {
    const { command, reader, pids } = await started(
      { killTimeout: 300 },
      "trap '' TERM; sleep 30 & echo $$ $!; wait",
    );
    const before = performance.now();
    command.kill();
    const error = await failureOf(reader.next());
    expect(performance.now() - before).toBeGreaterThanOrEqual(300);
    expect(error).toBeInstanceOf(SignalError);
    expect(error.signal).toBe("SIGKILL");
    expect(pids.filter(isRunning)).toEqual([]);
  });

  test("leaves the child time for its clean-up", async () => {
    const script = "trap 'sleep 0.2 && echo tidy; exit 0' TERM; sh -c 'echo $$; exec sleep 30' & wait";
    const { command, reader } = await started({}, script);
    command.kill();
    expect((await reader.next()).value).toBe("tidy");
    await reader.return();
  });

  test("with another signal sends only that", async () => {
    const code =
      "process.on('SIGUSR2', () => console.log('got it')); console.log('ready'); setTimeout(() => {}, 3e4)";
    const command = run({ killTimeout: 0 }, process.execPath, "-e", code);
    const reader = command.lines[Symbol.asyncIterator]();
    await reader.next();
    command.kill("SIGUSR2");
    expect((await reader.next()).value).toBe("got it");
    expect(() => command.kill("TERM")).toThrow(/signal.*"TERM"/);
    command.kill("SIGKILL");
    expect((await failureOf(reader.next())).signal).toBe("SIGKILL");
  });

  test("catches children that are started while it works", async () => {
    const cwd = scratchFolder();
    const script =
      "echo $$ | tee pids; for n in $(seq 100); do sh -c 'echo $$ >>pids; exec sleep 30' & done; wait";
    const { command, reader } = await started({ cwd }, script);
    await sleep(20);
    command.kill();
    await failureOf(reader.next());
    await sleep(100);
    expect(readFileSync(join(cwd, "pids"), "utf8").trim().split("\n").filter(isRunning)).toEqual([]);
  });

  test("spares other commands, their orphans, and a daemon", async () => {
    const sibling = await started({}, "(sleep 30 & echo $$ $!); sleep 30");
    const daemon =
      process.platform === "linux" ? "setsid sh -c 'echo $$; exec sleep 30 >/dev/null 2>&1' &" : "";
    const victim = await started({}, daemon ? `(${daemon}) | cat; sleep 30` : "echo $$; sleep 30");
    await sleep(200);
    victim.command.kill();
    await victim.command.status;
    expect([...sibling.pids, ...(daemon ? victim.pids : [])].every(isRunning)).toBe(true);
    await sibling.reader.return();
  });

  test("finds children and orphans through ps, as on macOS", async ({ skip }) => {
    skip(psTable.list().length === 0, "ps is not installed");
    const family = new Family(1000, psTable);
    const env = { ...process.env, ...family.environment };
    const child = spawn(
      "sh",
      ["-c", "orphan=$(sleep 30 >/dev/null & echo $!); sleep 30 & echo $$ $! $orphan; wait"],
      { env },
    );
    onTestFinished(() => void child.kill());
    family.adopt(child);
    const pids = String(await new Promise((resolve) => child.stdout.once("data", resolve)))
      .trim()
      .split(" ");
    pids.forEach(endAfterTest);
    for (const pause of family.end("SIGTERM")) await sleep(pause);
    expect(pids.map(isRunning)).toEqual([false, false, false]);
  });
});

describe("abort", () => {
  test("ends every command that shares the signal, through one listener", async () => {
    const controller = new AbortController();
    const { signal } = controller;
    const all = await Promise.all(
      Array.from({ length: 12 }, () => started({ signal }, "sleep 30 & echo $$ $!; wait")),
    );
    expect(getEventListeners(signal, "abort")).toHaveLength(1);
    controller.abort(new Error("cancelled"));
    for (const { reader, pids } of all) {
      expect(await failureOf(reader.next())).toBe(signal.reason);
      expect(pids.filter(isRunning)).toEqual([]);
    }
    expect(getEventListeners(signal, "abort")).toEqual([]);
  });

  test("beforehand starts nothing", async () => {
    const command = run({ signal: AbortSignal.abort() }, "true");
    expect((await failureOf(command.text())).name).toBe("AbortError");
    expect((await failureOf(command.status)).name).toBe("AbortError");
    expect(command.pid).toBeUndefined();
  });
});

test("fake timers keep no command from being fed or stopped", async () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const input = Array(9).fill(new Uint8Array(1e6));
  expect(Number(await run("wc", "-c").writeToStdin(input).text())).toBe(9e6);
  expect(await run(...sh("echo a; sleep 30")).lines.first).toBe("a");
});
