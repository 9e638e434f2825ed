import { describe, expect, onTestFinished, test, vi } from "vitest";
import { $, enumerate, Process, run } from "../src/index.js";
import { endAfterTest, isRunning, sh } from "./children.js";

/** Prints its id, and takes 0.8 s to shut down. */
const DRAINS = "trap 'sleep 0.8; exit 0' TERM; echo $$; while :; do sleep 0.05; done";

describe.concurrent("a server that drains is gone after", () => {
  const dispose = (command) => command[Symbol.asyncDispose]();

  test.for([
    ["disposal", () => $`sh -c ${DRAINS}`, dispose],
    ["disposal of the shell that started it", () => $`sh -c 'sh -c "$0" & wait' ${DRAINS}`, dispose],
    ["disposal of a later stage", () => $`sh -c ${DRAINS}`.pipe`cat`, dispose],
    ["disposal of a stage behind JavaScript", () => $`sh -c ${DRAINS}`.lines.run("cat"), dispose],
    [
      "kill() and disposal, though it holds no pipe",
      () =>
        $`sh -c 'sh -c "exec >/dev/null; $0" 3>&1 & wait' ${DRAINS.replace("; while", " >&3; exec 3>&-; while")}`,
      async (command) => {
        command.kill();
        await vi.waitFor(() => expect(isRunning(command.pid)).toBe(false), 10_000);
        await dispose(command);
      },
    ],
  ])("%s", async ([, start, end], { expect }) => {
    const command = start();
    const pid = await command.waitFor(/\d/);
    await end(command);
    expect(isRunning(pid)).toBe(false);
  });

  test("its reader has left", async ({ expect }) => {
    expect(isRunning(await run(...sh(DRAINS)).lines.first)).toBe(false);
  });

  test("close() of a Process", async ({ expect }) => {
    const child = new Process({}, "sh", ["-c", DRAINS]);
    await child.stdout[Symbol.asyncIterator]().next();
    await child.close();
    expect([isRunning(child.pid), (await child.status).code]).toEqual([false, 0]);
  });
});

test("a $ that concurrentMap is waiting for is gone when another call's error arrives", async () => {
  const server = $({ stderr: "ignore" })`sh -c ${DRAINS}`;
  const ready = server.waitFor(/\d/);
  const calls = enumerate([() => server, () => ready.then(() => $`false`)]);
  await expect(calls.concurrentUnorderedMap((call) => call(), { concurrency: 2 }).collect()).rejects.toThrow(
    "false",
  );
  expect(isRunning(await ready)).toBe(false);
});

test("a command that no signal reaches gives a warning, and does not hang its pipeline", async () => {
  const source = run({ killTimeout: 0 }, ...sh("echo a; exec sleep 30"));
  const pipeline = source.run("cat");
  const { pid } = source;
  endAfterTest(pid);
  const { kill } = process;
  const refusal = vi.spyOn(process, "kill").mockImplementation((target, signal) => {
    if (target === pid) throw Object.assign(new Error("Not permitted"), { code: "EPERM" });
    return kill(target, signal);
  });
  const warn = vi.spyOn(process, "emitWarning").mockImplementation(() => {});
  onTestFinished(() => void vi.restoreAllMocks());
  expect(await pipeline.lines.first).toBe("a");
  refusal.mockRestore();
  expect(warn.mock.calls.map(([message]) => message)).toEqual([
    expect.stringContaining(`${pid} could not be ended`),
  ]);
});
