import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { $, ExitCodeError, ProcessError, run, TimeoutError } from "../src/index.js";
import { failureOf, gone, isRunning, sh, startProgram } from "./children.js";

const quiet = { fnStderr: async () => {} };

test("each kind of matcher gives its line, and a later call goes on from there", async () => {
  const server = run(...sh("printf 'port 1\\r\\nport 2\\nport 3\\nport 4\\nport 5\\n'; exec sleep 30"));
  const pattern = /port/g;
  expect(await Promise.all([server.waitFor("2"), server.waitFor(pattern)])).toEqual(["port 2", "port 1"]);
  expect(await server.waitFor(pattern)).toBe("port 3");
  expect(await server.waitFor(async (line) => line.endsWith("5"))).toBe("port 5");
  expect(isRunning(server.pid)).toBe(true);
  server.kill();
  await gone(server.pid);
});

test("a line may come in pieces, lack its LF, hold bad bytes, or be there already", async () => {
  const command = run(...sh("printf '\\377\\n\\303'; sleep 0.05; printf '\\251 ready'"));
  expect(await command.waitFor("é")).toBe("é ready");
  const finished = run("seq", 500_000);
  await finished.status;
  expect(await finished.waitFor("1")).toBe("1");
});

test("the output is drained afterwards, in bounded memory", async () => {
  const { stdout } = await startProgram(`
    const command = $\`sh -c 'echo ready; head -c 400000000 /dev/zero; echo; echo finished'\`;
    await command.waitFor("ready");
    const { code } = await command;
    console.log(code, await command.waitFor("finished"), process.resourceUsage().maxRSS < 350 * 1024);`).done;
  expect(stdout).toBe("0 finished true\n");
});

describe("a slow async test", () => {
  const line = "x".repeat(999);

  test("keeps memory bounded on a command that never stops printing", async () => {
    const { stdout } = await startProgram(`
      const command = run("yes");
      const slow = () => new Promise((resolve) => setTimeout(resolve, 20, false));
      const error = await command.waitFor(slow, { timeout: 1500 }).catch((error) => error);
      console.log(error.name, await command.waitFor("y"), process.resourceUsage().maxRSS < 350 * 1024);
      command.kill();`).done;
    expect(stdout).toBe("TimeoutError y true\n");
  });

  test("misses no line, as the command waits for it", async () => {
    let seen = 0;
    const command = run(...sh(`yes ${line} | head -n 40000; echo ready`));
    const found = command.waitFor(async (text) => {
      if (++seen % 1000 === 1) await sleep(seen === 1 ? 300 : 5);
      return text === "ready";
    });
    expect([await found, seen]).toEqual(["ready", 40_001]);
  });

  test("that waits for the command is not stuck, and fails only on reaching dropped output", async () => {
    const command = run(...sh(`echo first; yes ${line} | head -n 40000; echo last`));
    expect(await command.waitFor(() => command.status)).toBe("first");
    await expect(command.waitFor("last")).rejects.toThrow(/so slow.*dropped/);
  });

  test("that never answers does not block a later call", async () => {
    const command = run("seq", 2);
    await expect(command.waitFor(() => new Promise(() => {}), { timeout: 50 })).rejects.toThrow(TimeoutError);
    expect(await command.waitFor("2")).toBe("2");
  });
});

test("it takes nothing from a reader, earlier or later, or from a next stage", async () => {
  const [early, late, piped] = [run("seq", 3), run("seq", 3), run("seq", 3)];
  const all = [early.text(), early.waitFor("2"), late.waitFor("2").then(() => late.text())];
  all.push(piped.waitFor("3"), piped.run("cat").text());
  expect(await Promise.all(all)).toEqual(["1\n2\n3\n", "2", "1\n2\n3\n", "3", "1\n2\n3\n"]);
});

test("it keeps the parent alive for a line from a background process", async () => {
  const program = startProgram(
    `console.log(await run("sh", "-c", "(sleep 0.3; echo late) &").waitFor("late"));`,
  );
  expect(await program.done).toMatchObject({ code: 0, stdout: "late\n" });
});

describe("afterwards", () => {
  test.each([
    ["kill()", (server) => server.kill()],
    ["SIGINT", (server) => server.kill("SIGINT")],
    ["disposal", (server) => server[Symbol.asyncDispose]()],
  ])("%s is no error", async (_, end) => {
    const server = $`sh -c 'echo ready; exec sleep 30'`;
    await server.waitFor("ready");
    await end(server);
    expect((await server).signal).toMatch(/^SIG/);
    expect(isRunning(server.pid)).toBe(false);
  });

  test("a crash is an error, or a warning if nobody asks", async () => {
    const { stdout, stderr } = await startProgram(`
      const start = (code) => $\`sh -c 'echo ready; sleep 0.3; exit $0' \${code}\`;
      const [asked, forgotten, killed] = [start(3), start(4), start(5)];
      asked.catch((error) => console.log(error.code));
      killed.waitFor("ready").then(() => killed.kill());
      await Promise.all([asked.waitFor("ready"), forgotten.waitFor("ready")]);`).done;
    expect([stdout, stderr.match(/Warning: .*code \d/g)]).toEqual([
      "3\n",
      ["Warning: Command exited with code 4"],
    ]);
  });
});

describe("rejects", () => {
  test("with the command's own error, or for an end without the line", async () => {
    const failed = await failureOf(run(...sh("echo starting; exit 2")).waitFor("ready"));
    expect(failed).toBeInstanceOf(ExitCodeError);
    expect(failed.stdout).toBe("starting\n");
    const ended = await failureOf(run("echo", "bye").waitFor(/ready/));
    expect(ended).toBeInstanceOf(ProcessError);
    expect(ended.message).toBe("Command ended without a line with /ready/: echo bye\n  bye");
    await expect(run("no-such-program").waitFor("ready")).rejects.toThrow("not found");
  });

  test("after its timeout, and leaves the command running", async () => {
    const server = run("sleep", 30);
    const error = await failureOf(server.waitFor("ready", { timeout: 50 }));
    expect(error).toBeInstanceOf(TimeoutError);
    expect([error.message, isRunning(server.pid)]).toEqual([
      'Command ran for 50 ms without a line with "ready": sleep 30',
      true,
    ]);
    server.kill();
  });

  test("with advice that works, if the line went to stderr", async () => {
    const command = sh("echo ready >&2");
    await expect(run(quiet, ...command).waitFor("ready")).rejects.toThrow('stderr: "merge"');
    expect(await run({ stderr: "merge" }, ...command).waitFor("ready")).toBe("ready");
  });

  test("with what the test throws", async () => {
    await expect(run("echo", "{").waitFor(JSON.parse)).rejects.toThrow(SyntaxError);
  });
});

test("a bad argument, or output that it cannot see, throws at the call", () => {
  expect(() => run("true").waitFor(1)).toThrow(/string, a RegExp or a function.*1/);
  expect(() => run("true").waitFor("a", { timeout: "1s" })).toThrow(/timeout.*"1s"/);
  expect(() => run({ stdout: "inherit" }, "true").waitFor("a")).toThrow(/inherited stdout/);
  const first = run("true");
  first.run("cat");
  expect(() => first.waitFor("a")).toThrow(/last stage/);
});
