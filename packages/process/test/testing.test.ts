import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import {
  $,
  ExitCodeError,
  enumerate,
  Process,
  run,
  SignalError,
  SpawnError,
  TimeoutError,
} from "../src/index.js";
import { fakeCommands } from "../src/testing.js";
import { failureOf, PACKAGE, scratchFolder, startProgram } from "./children.js";

function fake(answers) {
  const commands = fakeCommands(answers);
  onTestFinished(commands.restore);
  return commands;
}

test("the longest key that fits answers, and calls lists the commands in order", async () => {
  const { calls } = fake({
    git: { stdout: "any" },
    "git branch": { stdout: "main\n" },
    "npm publish": { code: 1 },
  });
  expect(await Promise.all([$`git branch --show-current`.line(), run("git", "branches").text()])).toEqual([
    "main",
    "any",
  ]);
  expect(await failureOf($({ cwd: "/no/such/folder" })`npm publish ${"a b"}`)).toBeInstanceOf(ExitCodeError);
  expect(calls).toEqual([
    ["git", "branch", "--show-current"],
    ["git", "branches"],
    ["npm", "publish", "a b"],
  ]);
});

test("a command that is not listed fails and never runs, even if it starts after restore()", async () => {
  const file = join(scratchFolder(), "made");
  const commands = fake({ "git status": {} });
  const attempts = [$`touch ${file}`, run("touch", file).result(), new Process({}, "touch", [file]).status];
  commands.restore();
  for (const error of await Promise.all(attempts.map(failureOf))) {
    expect(error).toBeInstanceOf(SpawnError);
    expect(error.message).toMatch(/touch .*no answer.*'git status'/);
  }
  expect(existsSync(file)).toBe(false);
  await $`touch ${file}`;
  expect([existsSync(file), commands.calls.length]).toEqual([true, 3]);
});

test("the newest fakes answer, and they can be restored in any order", async () => {
  const [first, second] = ["1", "2", "3"].map((stdout) => fake({ echo: { stdout } }));
  first.restore();
  second[Symbol.dispose]();
  second.restore();
  expect(await $`echo`.text()).toBe("3");
});

test("the options of a command hold", async () => {
  fake({ lint: { stdout: new TextEncoder().encode("out\n"), stderr: "err\n", code: 2 } });
  const quiet = $({ stderr: "capture" });
  expect(await quiet`lint`.result()).toMatchObject({ code: 2, stdout: "out\n", stderr: "err\n" });
  expect((await failureOf(quiet`lint`.text())).message).toBe("Command exited with code 2: lint\n  err");
  expect(await $({ okCodes: [2], stderr: "merge" })`lint`.text()).toBe("out\nerr\n");
  expect(await new Process({ stderr: "piped", okCodes: [2] }, "lint").stderr.text()).toBe("err\n");
  expect((await $({ detached: true })`lint`.status).code).toBe(2);
  expect(await quiet({ okCodes: [2] })`lint`.waitFor("out")).toBe("out");
});

test("a faked command reads its input, so a pipeline fails with any stage", async () => {
  fake({ good: { stdout: "a\n" }, bad: { code: 3 } });
  const seen = [];
  const input = enumerate(["x", "y"]).tap((item) => seen.push(item));
  expect([await input.run("good").pipe("good").text(), seen]).toEqual(["a\n", ["x", "y"]]);
  expect(await failureOf($`bad`.pipe`good`.text())).toMatchObject({ name: "UpstreamError", code: 3 });
});

test("one whose input never ends can be stopped", async () => {
  fake({ cat: { stdout: "a\n" } });
  const start = (options) => new Process({ stdin: "piped", ...options }, "cat");
  const killed = start();
  killed.kill();
  expect(await failureOf(killed.stdout.text())).toBeInstanceOf(SignalError);
  expect(await failureOf(start({ timeout: 10 }).stdout.text())).toBeInstanceOf(TimeoutError);
  expect(await start().stdout.lines.first).toBe("a");
});

test("fake timers do not stall it", async () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  fake({ git: { stdout: "{}" } });
  expect(await $`git`.pipe`git`.json()).toEqual({});
});

test("the built entry reaches the built runner, and an awaited command prints its answer", async () => {
  const { stdout, stderr } = await startProgram(`
    const { fakeCommands } = await import("${new URL("testing.js", PACKAGE)}");
    fakeCommands({ build: { stdout: "built\\n", stderr: "slowly\\n" } });
    await $\`build\`;`).done;
  expect([stdout, stderr]).toEqual(["built\n", "slowly\n"]);
});

test.each([
  [undefined, /object of answers/],
  [{ " ": {} }, /first words/],
  [{ git: "main" }, /"git" must be an object/],
  [{ git: { exitCode: 1 } }, /"exitCode".*stdout, stderr and code/],
  [{ git: { stdout: 1 } }, /as stdout, but got 1/],
  [{ git: { code: "1" } }, /as code, but got "1"/],
])("the answers %j are refused", (answers, message) => {
  expect(() => fakeCommands(answers)).toThrow(message);
});
