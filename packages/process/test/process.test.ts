import { setTimeout as sleep } from "node:timers/promises";
import { WritableIterable } from "@procflow/writable";
import { expect, test, vi } from "vitest";
import { Process } from "../src/index.js";
import { failureOf, isRunning } from "./children.js";

test("holds a conversation", async () => {
  const child = new Process({ stdin: "piped" }, "cat");
  const replies = child.stdout.lines[Symbol.asyncIterator]();
  for (const word of ["one", "two"]) {
    expect(await child.stdin.write(word)).toBe(true);
    expect((await replies.next()).value).toBe(word);
  }
  await child.stdin.close();
  expect((await replies.next()).done).toBe(true);
  expect(await child.status).toEqual({ success: true, code: 0, signal: null });
});

test("gives the two outputs apart, in either order", async () => {
  const child = new Process({ stderr: "piped" }, "sh", ["-c", "seq 200000 >&2; echo out; exit 6"]);
  expect(await failureOf(child.stdout.text())).toMatchObject({
    code: 6,
    stderr: expect.stringMatching(/200000\n$/),
  });
  expect(await child.stderr.lines.count()).toBe(200_000);
});

test("writeToStdin writes and closes, and passes a failure on to the output", async () => {
  const sorter = new Process({ stdin: "piped" }, "sort");
  await sorter.writeToStdin(["b", "a"]);
  expect(await sorter.stdout.text()).toBe("a\nb\n");

  const failing = new Process({ stdin: "piped" }, "cat");
  await failing.writeToStdin(["a", 1]);
  expect((await failureOf(failing.stdout.text())).name).toBe("UpstreamError");
});

test("writes resolve false once the child has gone", async () => {
  const child = new Process({ stdin: "piped", stdout: "null" }, "true");
  await child.status;
  expect([await child.stdin.write("late"), child.stdin.isClosed]).toEqual([false, true]);
});

test("writes wait for a child that does not read, and keep their order for one that does", async () => {
  const deaf = new Process({ stdin: "piped" }, "sleep", [30]);
  await deaf.stdin.write(new Uint8Array(5e6));
  const blocked = deaf.stdin.write("more");
  expect(await Promise.race([blocked, sleep(100, "waiting")])).toBe("waiting");
  await deaf.close();
  expect(await blocked).toBe(false);

  const echo = new Process({ stdin: "piped" }, "cat");
  const lines = Array.from({ length: 100_000 }, (_, n) => `line ${n}`);
  const writes = lines.map((line) => echo.stdin.write(line));
  await echo.stdin.close();
  await expect(echo.stdin.write("late")).rejects.toThrow(/after close/);
  expect((await echo.stdout.text()) === `${lines.join("\n")}\n`).toBe(true);
  expect(new Set(await Promise.all(writes))).toEqual(new Set([true]));
});

test("a child that cannot start takes no write, and closes a silent input", async () => {
  const child = new Process({ stdin: "piped" }, "no-such-program");
  const silent = new WritableIterable();
  const written = child.writeToStdin(silent);
  expect(await child.stdin.write("a")).toBe(false);
  await written;
  expect(silent.isClosed).toBe(true);
  expect((await failureOf(child.status)).name).toBe("SpawnError");
});

test("close lets a child finish on the end of its input", async () => {
  const child = new Process({ stdin: "piped" }, "cat");
  await child.stdin.write("a");
  await child.close();
  expect(await child.stdout.text()).toBe("a\n");
});

test("close ends a child that runs on, and a reader hears of it", async () => {
  const child = new Process({}, "sleep", [30]);
  await child[Symbol.asyncDispose]();
  await vi.waitFor(() => expect(isRunning(child.pid)).toBe(false), 5000);
  expect((await failureOf(child.stdout.text())).signal).toBe("SIGTERM");
});

test("names the option for a stream that is not piped", async () => {
  const child = new Process({ stdout: "null" }, "true");
  for (const name of ["stdin", "stdout", "stderr"]) expect(() => child[name]).toThrow(`${name}: "piped"`);
  expect(() => new Process({}, "echo", "a")).toThrow(/array.*"a"/);
  await child.status;
});
