import { existsSync, mkdirSync, readFileSync, realpathSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { $, ExitCodeError, ProcessEnumerable, run, SignalError, SpawnError } from "../src/index.js";
import { endAfterTest, failureOf, isRunning, scratchFolder, sh, startProgram } from "./children.js";

describe("an awaited $", () => {
  test("waits, and gives the status or throws with the caller's frame", async () => {
    const cwd = scratchFolder();
    expect(await $({ cwd })`sh -c 'sleep 0.05; : >done'`).toEqual({ success: true, code: 0, signal: null });
    expect(existsSync(join(cwd, "done"))).toBe(true);
    const release = () => $`sh -c 'exit 3'`;
    const error = await failureOf(release());
    expect(error).toBeInstanceOf(ExitCodeError);
    expect(error.stack).toMatch(/code 3.*\n\s+at release /);
    expect((await $({ okCodes: [1] })`false`).code).toBe(1);
    expect(await failureOf($`A=1 true`)).toBeInstanceOf(SpawnError);
    await expect($`cd /`).rejects.toThrow("option cwd");
  });

  test
    .runIf(process.platform === "linux")
    .each([
      "await command()",
      "await Promise.all([command()])",
      "await (async () => command())()",
      "await Promise.resolve().then(command)",
      "await command().finally(() => {})",
      "await enumerate([1]).concurrentMap(command).collect()",
    ])("inherits all three streams in %s", async (form) => {
    const { stdout } = await startProgram(`
      const links = (pid) => [0, 1, 2].map((fd) => "/proc/" + pid + "/fd/" + fd);
      const command = () => $\`readlink \${links("self")} \${links(process.pid)}\`;
      ${form};`).done;
    const lines = stdout.trim().split("\n");
    expect(lines).toHaveLength(6);
    expect(lines.slice(0, 3)).toEqual(lines.slice(3));
  });

  test("keeps an input and a route for stderr that were asked for", async () => {
    const program = startProgram(`
      const script = "cat; echo $0 >&2";
      await $\`sh -c \${script} plain\`.writeToStdin("fed ");
      await $({ stderr: "ignore" })\`sh -c \${script} ignored\`;
      await $({ stderr: "merge" })\`sh -c \${script} merged\`;`);
    program.child.stdin.end("typed ");
    expect(await program.done).toMatchObject({ stdout: "fed typed merged\n", stderr: "plain\n" });
  });

  test("that has started already has its output passed on", async () => {
    const { stdout, stderr } = await startProgram(`
      const command = $\`sh -c 'echo early; exit 2'\`;
      await command.status;
      await command.catch((error) => console.log(error.code));`).done;
    expect([stdout, stderr]).toEqual(["early\n2\n", ""]);
  });

  test("says where its output went, to one who looks for it afterwards", async () => {
    const command = $`true`;
    const status = await command;
    expect(() => status.stdout).toThrow(".text()");
    await expect(command.text()).rejects.toThrow(/was awaited.*\.text\(\)/);
    expect(await command).toBe(status);
  });

  test("is cut short by disposal, which is an error to whoever waits", async () => {
    const command = $`sleep 30`;
    const failure = failureOf(command);
    await command[Symbol.asyncDispose]();
    expect(await failure).toBeInstanceOf(SignalError);
  });

  test("at the end of a pipeline prints, and throws for any stage", async () => {
    const { stdout } = await startProgram(`
      await $({ env: { TO: "B" } })\`echo a\`.pipe\`sh -c 'tr a $TO'\`.pipe($\`cat\`).run("cat");
      await run("echo", "c").pipe($\`cat\`);
      await $\`cat\`.writeToStdin(read("/dev/null"));
      await $\`false\`.pipe\`cat\`.catch((error) => console.log(error.name));`).done;
    expect(stdout).toBe("B\nc\nUpstreamError\n");
  });
});

test("a $ that is read is what run gives, and can be awaited besides", async () => {
  const fnError = vi.fn();
  const command = $({ fnError })`sh -c 'echo a; exit 1'`;
  const awaited = command.then(({ code }) => code);
  expect(command).toBeInstanceOf(ProcessEnumerable);
  expect([await command.lines.collect(), await awaited, fnError.mock.calls.length]).toEqual([["a"], 1, 1]);
  expect(await $`cat`.text()).toBe("");
  expect("then" in run("true")).toBe(false);
});

test("defaults add up, and undefined leaves one as it is", async () => {
  const cwd = realpathSync(scratchFolder());
  const outer = $({ cwd, env: { A: "1", B: "1" } });
  const inner = outer({ cwd: undefined, env: { B: "2" } });
  expect(await inner`env`.lines.collect()).toEqual(expect.arrayContaining(["A=1", "B=2", `PWD=${cwd}`]));
  expect(await outer`printenv B`.text()).toBe("1\n");
});

describe("options", () => {
  test("cwd sets PWD, unless env does", async () => {
    expect(await run({ cwd: "test" }, "printenv", "PWD").text()).toBe(`${join(process.cwd(), "test")}\n`);
    expect(await run({ cwd: "/", env: { PWD: "mine" } }, "printenv", "PWD").text()).toBe("mine\n");
  });

  test("preferLocal finds the nearest node_modules/.bin first, and is on for $", async () => {
    const root = scratchFolder();
    for (const folder of ["", "near"]) {
      mkdirSync(join(root, folder, "node_modules/.bin"), { recursive: true });
      writeFileSync(join(root, folder, "node_modules/.bin/true"), `#!/bin/sh\necho in/${folder}`, {
        mode: 0o755,
      });
    }
    const cwd = join(root, "near/deep");
    mkdirSync(cwd);
    const commands = [
      $({ cwd })`true`,
      run({ cwd: root, preferLocal: true }, "true"),
      run({ cwd }, "true"),
      $({ cwd, preferLocal: false })`true`,
    ];
    expect(await Promise.all(commands.map((command) => command.text()))).toEqual([
      "in/near\n",
      "in/\n",
      "",
      "",
    ]);
  });

  test("a parent whose folder has been removed still runs commands, and tells of a missing one", async () => {
    const { stdout } = await startProgram(`
      process.chdir(${JSON.stringify(scratchFolder())});
      await run("rmdir", process.cwd()).status;
      process.chdir(".");
      await $\`echo ran\`;
      await $\`no-such-program\`.catch(({ name }) => console.log(name));`).done;
    expect(stdout).toBe("ran\nSpawnError\n");
  });

  test("verbose shows each command, with control characters as text", async () => {
    const program = startProgram(`await $({ verbose: true })\`true \${"a b\\x1b"}\`.pipe\`cat\`;`);
    expect((await program.done).stderr).toBe("$ true 'a b\\x1b'\n| cat\n");
  });

  test("stdout: inherit hands over the parent's, and leaves nothing to read or pipe on", async () => {
    const program = startProgram(
      `console.log((await run({ stdout: "inherit" }, "echo", "a").result()).stdout.length);`,
    );
    expect((await program.done).stdout).toBe("a\n0\n");
    expect(() => run({ stdout: "inherit" }, "true").run("cat")).toThrow(/no output to pipe on/);
  });

  test("killSignal is what a timeout, kill() and a leaving reader send", async () => {
    const start = (options) => run({ killSignal: "SIGHUP", ...options }, ...sh("echo a; exec sleep 30"));
    const [timed, killed, left] = [start({ timeout: 50 }).run("cat"), start(), start()];
    killed.kill();
    const statuses = Promise.all([timed.status, killed.status, left.lines.first.then(() => left.status)]);
    expect((await statuses).map(({ signal, timedOut }) => [signal, timedOut])).toEqual([
      ["SIGHUP", true],
      ["SIGHUP", false],
      ["SIGHUP", false],
    ]);
    expect(() => run({ killSignal: "HUP" }, "true")).toThrow(/killSignal.*"HUP"/);
  });

  test("detached outlives a parent that exits at once, and holds none of its pipes", async () => {
    const file = join(scratchFolder(), "pid");
    const program = startProgram(`
      $({ detached: true })\`sh -c 'echo $$ >$0.new; mv $0.new $0; exec sleep 30' ${file}\`;
      process.exit(0);`);
    expect(await program.done).toMatchObject({ code: 0, stderr: "" });
    const pid = await vi.waitFor(() => readFileSync(file, "utf8"), 10_000);
    endAfterTest(pid);
    expect(isRunning(pid)).toBe(true);
  });

  test("detached keeps the parent alive only while it is awaited, and can be killed", async () => {
    const program = startProgram(`
      const detached = $({ detached: true });
      const [left, killed] = [detached\`sleep 30\`, detached\`sleep 30\`];
      killed.kill();
      console.log(left.pid, (await killed.status).signal, (await detached\`sleep 0.1\`).code);`);
    const [pid, ...rest] = (await program.done).stdout.trim().split(" ");
    endAfterTest(pid);
    expect([isRunning(pid), ...rest]).toEqual([true, "SIGTERM", "0"]);
    expect(() => run({ detached: true, stderr: "merge" }, "true")).toThrow(/no pipes.*"merge"/);
    expect(() => run({ detached: true }, "true").writeToStdin("a")).toThrow(/no pipes/);
  });
});

describe("a failure that nobody waits for", () => {
  test.each([
    'await run("false")',
    "$`false`",
    'run("false").run("cat")',
    'run("no-such-program")',
    'new Process({}, "false")',
  ])("gives one warning with the caller's line: %s", async (call) => {
    const { code, stderr } = await startProgram(`\n${call};`).done;
    expect([code, stderr.match(/Warning:/g)?.length]).toEqual([0, 1]);
    expect(stderr).toMatch(/(false|no-such-program).*\n.*started at .*:3:\d+/);
  });

  test("is not one that was asked about, killed or aborted", async () => {
    const { stderr } = await startProgram(`
      run("false").status;
      run("false").text().catch(() => {});
      run("false").run("cat").status;
      $\`false\`.catch(() => {});
      run("sleep", 30).kill();
      run({ signal: AbortSignal.timeout(10) }, "sleep", 30);
      run({ okCodes: [1] }, "false");`).done;
    expect(stderr).toBe("");
  });
});

describe("a failure after the reader has left", () => {
  const fails = `run("sh", "-c", "echo HEAD; exit 128")`;

  test.each([
    `${fails}.lines.first`,
    `${fails}.run("cat").lines.first`,
    `run("sh", "-c", "printf HEAD; exit 128").lines.first`,
    `${fails}.lines.map((line) => new Promise((resolve) => setTimeout(resolve, 200, line))).first`,
  ])("gives one warning with the caller's line: %s", async (call) => {
    const { stdout, stderr } = await startProgram(`\nconsole.log(await ${call});`).done;
    expect([stdout, stderr.match(/Warning:/g)?.length]).toEqual(["HEAD\n", 1]);
    expect(stderr).toMatch(/code 128.*\n.*already left.*started at .*:3:\d+/);
  });

  test("gives none if it is heard or allowed, or if the command was ended for the reader", async () => {
    const { stderr } = await startProgram(`
      const asked = ${fails};
      await asked.lines.first;
      await asked.status;
      await ${fails}.lines.collect().catch(() => {});
      await run({ okCodes: [1] }, "sh", "-c", "echo a; exit 1").lines.first;
      await run("sh", "-c", "trap 'exit 1' TERM; echo a; sleep 30 & wait").lines.first;`).done;
    expect(stderr).toBe("");
  });
});

test.each([
  [{ stdout: "inherit" }, 'option stdout: "inherit"'],
  [{ detached: true }, "option detached"],
])("reading a command with %j throws, and leaves it to finish", async (options, reason) => {
  const command = $(options)`sleep 0.4`;
  await expect(command.text()).rejects.toThrow(reason);
  await expect(run(options, "true").lines.first).rejects.toThrow(TypeError);
  expect((await command.status).success).toBe(true);
  expect(await $(options)`false`.result()).toMatchObject({ code: 1, stdout: "" });
});
