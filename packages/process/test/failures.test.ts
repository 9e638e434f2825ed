import { describe, expect, test } from "vitest";
import { ExitCodeError, Process, run } from "../src/index.js";
import { failureOf, sh, startProgram } from "./children.js";

describe("an error of fnStderr, when the command fails too,", () => {
  const failing = (thrown, options) =>
    run({ fnStderr: () => Promise.reject(thrown), ...options }, ...sh("exit 3"));

  test("reaches fnError, the reader and the status, with the exit error as its cause", async () => {
    const thrown = new RangeError("parsed from stderr");
    expect(await failureOf(failing(thrown).text())).toBe(thrown);
    expect(thrown.cause).toBeInstanceOf(ExitCodeError);
    const seen = [];
    await failing(thrown, { fnError: (error) => seen.push(error) }).text();
    expect([seen, await failureOf(failing(thrown).status)]).toEqual([[thrown], thrown]);
    expect([thrown.cause.code, thrown.cause.cause]).toEqual([3, undefined]);
  });

  test("keeps a cause of its own, and is wrapped if it can take none", async () => {
    const inner = new Error("inner");
    const { cause } = await failureOf(failing(new Error("outer", { cause: inner })).text());
    expect([cause, cause.cause.code]).toEqual([inner, 3]);
    const wrapped = await failureOf(failing("text").text());
    expect([wrapped.errors, wrapped.cause.code]).toEqual([["text"], 3]);
  });
});

test("an error has the last 8 KiB of stdout, whatever the reader did with the chunks", async () => {
  const command = run(...sh("yes € | head -n 50000; echo end; exit 1"));
  const { stdout } = await failureOf(command.forEach((chunk) => chunk.fill(0)));
  expect(stdout).toBe(`${"€\n".repeat(2047)}end\n`);
});

test("a result tells whether it timed out", async () => {
  const results = await Promise.all([run({ timeout: 20 }, "sleep", 30).result(), run("false").result()]);
  expect(results.map(({ timedOut }) => timedOut)).toEqual([true, false]);
});

test("a Process can be killed", async () => {
  const child = new Process({}, "sleep", [30]);
  child.kill();
  expect((await child.status).signal).toBe("SIGTERM");
});

describe.runIf(process.platform === "linux")("a stream that cannot be opened by name", () => {
  const byNode = (name) => [process.execPath, "-e", `fs.openSync("${name}", "r+")`];
  test.each([
    [sh("echo x >/dev/stderr"), /stderr is a socket.*>&2.*stderr: "inherit"/],
    [sh("echo x >/dev/fd/1"), /stdout is a socket.*stdout: "inherit"/],
    [byNode("/dev/stdout"), /stdout is a socket/],
    [byNode("/proc/self/fd/0"), /stdin is a socket.*"-"/],
  ])("is explained for %j", async (command, advice) => {
    const options = { fnStderr: async () => {}, env: { LC_ALL: "C" } };
    await expect(
      run(options, ...command)
        .writeToStdin("")
        .text(),
    ).rejects.toThrow(advice);
  });

  test("opens once it is inherited", async () => {
    const body = `await run({ stdout: "inherit", stderr: "inherit" }, "sh", "-c", "echo a >/dev/stdout; echo b >/dev/stderr").status;`;
    expect((await startProgram(body, sh('"$@" 2>&1 | cat').concat("sh")).done).stdout).toBe("a\nb\n");
  });
});
