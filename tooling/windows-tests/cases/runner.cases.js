import assert from "node:assert/strict";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { $, enumerate, run } from "procflow";
import { folderWith, isRunning, LIMIT, node } from "./support.js";

const SHOW_ARGUMENTS = "console.log(JSON.stringify(process.argv.slice(2)))";
const IDLE = node('console.log("ready"); setTimeout(() => {}, 60_000)');

/** A project with a tool as npm installs it: a .cmd file, and beside it a script for other systems. */
const project = folderWith({
  "node_modules/.bin/tool.cmd": `@echo off\r\n"${process.execPath}" "%~dp0tool-main.cjs" %*\r\n`,
  "node_modules/.bin/tool": "#!/bin/sh\nexit 9\n",
  "node_modules/.bin/tool-main.cjs": SHOW_ARGUMENTS,
  "fails.cmd": "@exit /b 1\r\n",
  "script.cjs": `#!/usr/bin/env node\n${SHOW_ARGUMENTS}`,
});
const local = $({ cwd: project });

test("a pipeline loses no byte, and fails with its first stage", LIMIT, async () => {
  const copy = node("process.stdin.pipe(process.stdout)");
  const lines = Array.from({ length: 20_000 }, (_, n) => `é ${n}`);
  assert.deepEqual(
    await enumerate(lines)
      .run(...copy)
      .run(...copy)
      .lines.collect(),
    lines,
  );
  await assert.rejects(
    run(...node("process.exit(3)"))
      .run(...copy)
      .text(),
    { name: "UpstreamError", code: 3 },
  );
});

test("an awaited $ inherits the streams, and throws", LIMIT, async () => {
  const child = "process.stdin.pipe(process.stdout); console.error('warned'); process.exitCode = 2";
  const script = `import { $ } from "procflow";
    await $\`\${[process.execPath, "-e", ${JSON.stringify(child)}]}\`.catch(({ code }) => console.log(code));`;
  const { stdout } = await run({ stderr: "merge" }, ...node(script))
    .writeToStdin("typed\n")
    .result();
  assert.deepEqual(stdout.trim().split("\n").sort(), ["2", "typed", "warned"]);
});

test("a missing program is a SpawnError, and one that exits with 1 is not", LIMIT, async () => {
  for (const program of ["no-such-program", "no-such.cmd", ".\\no-such"])
    await assert.rejects(run(program).text(), {
      name: "SpawnError",
      code: "ENOENT",
      message: /was not found/,
    });
  await assert.rejects(local`fails`, { name: "ExitCodeError", code: 1 });
  await assert.rejects($({ cwd: join(project, "absent") })`${IDLE}`, {
    name: "SpawnError",
    message: /the cwd .* does not exist/,
  });
});

test("programs are found by PATHEXT, by a #! line, and inside cmd.exe", LIMIT, async () => {
  assert.equal(await local`tool a`.text(), '["a"]\n');
  await assert.rejects(local({ env: { pathext: ".EXE" } })`fails`, { name: "SpawnError" });
  const env = { PATH: dirname(process.execPath) };
  assert.equal(await local({ env })`.\script.cjs %OS%`.text(), '["%OS%"]\n');
  assert.equal(await $`echo hello`.lines.first, "hello");
});

test("a second command is refused, and a file on a line of its own is an argument", LIMIT, async () => {
  assert.throws(
    () => local`del a
      mkdir b`,
    /second command/,
  );
  assert.throws(
    () => local`del a
      tool b`,
    /second command/,
  );
  const args = await local`tool a
    script.cjs b`.json();
  assert.deepEqual(args, ["a", "script.cjs", "b"]);
  assert.equal(await $`echo hello`.line(), "hello");
});

test("arguments reach an .exe as they are", LIMIT, async () => {
  const args = ["", "a b", '"', "\\", 'a\\"', "%OS%", "a\nb", "€😀", "&", "^"];
  assert.deepEqual(JSON.parse(await local`${process.execPath} script.cjs ${args}`.text()), args);
});

test("arguments reach a .cmd file as text, or are refused", LIMIT, async () => {
  const args = [
    "",
    "a b",
    "a&echo b",
    "a|b",
    ">out",
    "(x)",
    "^",
    "!OS!",
    "a=b,c;d",
    "é€",
    "a b\\",
    'say "hi"',
    '"&echo b',
  ];
  assert.deepEqual(JSON.parse(await local`tool ${args}`.text()), args);
  for (const argument of ["%OS%", "a\nb"])
    await assert.rejects(local`tool ok ${argument}`, {
      name: "SpawnError",
      message: /argument 2 has a % or a line break/,
    });
});

test("kill() is a SignalError, whatever okCodes says", LIMIT, async () => {
  const command = run({ okCodes: [1] }, ...IDLE);
  const lines = command.lines[Symbol.asyncIterator]();
  await lines.next();
  command.kill();
  await assert.rejects(lines.next(), { name: "SignalError", signal: "SIGTERM" });
  assert.deepEqual(await command.status, { success: false, code: null, signal: "SIGTERM" });
});

test("a timeout, a reader that leaves and disposal after waitFor end the child", LIMIT, async () => {
  const [timed, left, server] = [run({ timeout: 100 }, ...IDLE), run(...IDLE), $`${IDLE}`];
  await assert.rejects(timed.text(), { name: "TimeoutError" });
  assert.deepEqual([await left.lines.first, await server.waitFor("ready")], ["ready", "ready"]);
  await server[Symbol.asyncDispose]();
  await Promise.all([left.status, server]);
  assert.deepEqual(
    [timed, left, server].filter(({ pid }) => isRunning(pid)),
    [],
  );
});

test("a child ends with its parent, unless it is detached", LIMIT, async () => {
  const script = `import { run } from "procflow";
    const start = (detached) => run({ detached }, ...${JSON.stringify(IDLE)}).pid;
    process.stdout.write(JSON.stringify([start(false), start(true)]) + "\\n", () => process.exit());`;
  const parent = run(...node(script));
  const [attached, detached] = JSON.parse(await parent.waitFor("["));
  await parent.status;
  const running = [attached, detached].map(isRunning);
  if (running[1]) process.kill(detached);
  assert.deepEqual(running, [false, true]);
});
