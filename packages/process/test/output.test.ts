import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { ExitCodeError, run } from "../src/index.js";
import { endAfterTest, failureOf, isRunning, sh, startProgram } from "./children.js";

const zeros = (bytes) => ["head", "-c", bytes, "/dev/zero"];
const size = (source) => source.reduce((sum, chunk) => sum + chunk.length, 0);

describe("stdout", () => {
  test("a reader that comes after the exit gets everything", async () => {
    const command = run("seq", 20_000);
    while (isRunning(command.pid)) await sleep(10);
    await sleep(200);
    expect(await command.lines.collect()).toEqual(Array.from({ length: 20_000 }, (_, n) => `${n + 1}`));
  });

  test("status alone finishes for 10 MB, which can be read afterwards", async () => {
    const command = run(...zeros(10e6));
    expect(await command.status).toEqual({ success: true, code: 0, signal: null });
    expect(await size(command)).toBe(10e6);
  });

  test("past 64 MiB status still finishes, and reading is an error", async () => {
    const [atCap, pastCap] = [run(...zeros(2 ** 26)), run(...zeros(2 ** 26 + 2 ** 22))];
    expect((await Promise.all([atCap.status, pastCap.status])).map(({ code }) => code)).toEqual([0, 0]);
    expect(await size(atCap)).toBe(2 ** 26);
    await expect(size(pastCap)).rejects.toThrow(/64 MiB.*Start reading before/);
  });

  test("a late reader loses nothing past the cap unless the status was asked for", async () => {
    const command = run(...zeros(80e6));
    await sleep(500);
    expect(await size(command)).toBe(80e6);
  });

  test("a slow reader holds the child back", async () => {
    const command = run(...zeros(20e6));
    const reader = command[Symbol.asyncIterator]();
    await reader.next();
    expect(await Promise.race([command.status, sleep(300, "running")])).toBe("running");
    await reader.return();
  });

  test("lines come before the exit error", async () => {
    const seen = [];
    const lines = run(...sh("echo a; echo b; exit 2")).lines;
    expect(await failureOf(lines.map((line) => sleep(20, seen.push(line))).count())).toBeInstanceOf(
      ExitCodeError,
    );
    expect(seen).toEqual(["a", "b"]);
  });

  test("what a background process prints after the exit is read too", async () => {
    expect(await run(...sh("(sleep 0.3; echo late) & echo early")).text()).toBe("early\nlate\n");
  });

  test("a second read is an error that leaves the first alone", async () => {
    const command = run(...sh("sleep 0.1; exit 4"));
    const first = failureOf(command.text());
    await expect(command.text()).rejects.toThrow(/read only once/);
    await expect(command.result()).rejects.toThrow(/read only once/);
    await expect(command.run("cat").text()).rejects.toThrow(/read only once/);
    expect((await first).code).toBe(4);
  });
});

describe("result", () => {
  test("has both outputs whole, also after the status, and does not reject for a failed exit", async () => {
    const { stdout } = await startProgram(`
      const command = run("sh", "-c", "printf 'ok\\\\377'; head -c 1000000 /dev/zero >&2; exit 5");
      await command.status;
      const result = await command.result();
      console.log(JSON.stringify({ ...result, stderr: result.stderr.length }));`).done;
    expect(JSON.parse(stdout)).toEqual({
      success: false,
      code: 5,
      signal: null,
      stdout: "ok\ufffd",
      stderr: 1e6,
    });
  });
});

describe("stderr", () => {
  test("1 MB is passed on whole, without blocking, and its last 8 KiB are kept", async () => {
    const { stdout, stderr } = await startProgram(`
      const script = "yes €€€ | head -n 100000 >&2; echo end >&2; exit 1";
      await run("sh", "-c", script).text().catch((error) => process.stdout.write(error.stderr));`).done;
    expect(stderr).toBe(`${"€€€\n".repeat(100_000)}end\n`);
    expect(stderr.endsWith(stdout)).toBe(true);
    expect(Buffer.byteLength(stdout)).toBeGreaterThan(8189);
    expect(Buffer.byteLength(stdout)).toBeLessThanOrEqual(8192);
  });

  test.each([
    ["inherit", "oops\n"],
    ["ignore", ""],
  ])("%s keeps nothing for the error", async (mode, shown) => {
    const program = startProgram(`
      const command = run({ stderr: "${mode}" }, "sh", "-c", "echo oops >&2; exit 1");
      await command.text().catch((error) => console.log(JSON.stringify(error.stderr)));`);
    expect(await program.done).toMatchObject({ stdout: '""\n', stderr: shown });
  });

  test("the parent survives the loss of its own stderr", async () => {
    const program = startProgram(`console.log(await run("sh", "-c", "seq 100000 >&2; printf done").text());`);
    program.child.stderr.destroy();
    expect(await program.done).toMatchObject({ code: 0, stdout: "done\n" });
  });

  test("merge keeps the order of alternating writes, through a pipeline too", async () => {
    const script = sh("for n in $(seq 500); do echo out $n; echo err $n >&2; done");
    const expected = Array.from({ length: 500 }, (_, n) => `out ${n + 1}\nerr ${n + 1}\n`).join("");
    expect(await run({ stderr: "merge" }, ...script).text()).toBe(expected);
    expect(
      await run({ stderr: "merge" }, ...script)
        .run("cat")
        .text(),
    ).toBe(expected);
  });

  test("merge still has both outputs where no shared pipe can be made", async () => {
    const { stdout } = await startProgram(`
      process.env.TMPDIR = "/dev/null/absent";
      const lines = await run({ stderr: "merge" }, "sh", "-c", "echo a; echo b >&2").run("sort").lines.collect();
      console.log(lines.join());`).done;
    expect(stdout).toBe("a,b\n");
  });

  test("a daemon that holds only stderr holds up neither the result nor the parent", async () => {
    const program = startProgram(
      `console.log(await run("sh", "-c", "sleep 30 >/dev/null & echo $!").text());`,
    );
    const daemon = await program.firstOutput;
    endAfterTest(daemon);
    expect((await program.done).code).toBe(0);
    expect(isRunning(daemon)).toBe(true);
  });
});

describe("fnStderr and fnError", () => {
  const fnStderr = (stderr) => stderr.lines.collect();

  test("fnError gets the error and the result of fnStderr, and may throw its own", async () => {
    const fnError = (error, lines) =>
      Promise.reject(new Error(`${error.code} ${error.stderr.length} ${lines}`));
    const command = run({ fnStderr, fnError }, ...sh("echo a >&2; echo b >&2; exit 9"));
    await expect(command.text()).rejects.toThrow("9 4 a,b");
  });

  test("fnError is called once if there is either, and may swallow the error", async () => {
    const calls = [];
    const fnError = (error, data) => void calls.push([error?.code, data]);
    await run({ fnError }, "true").text();
    await run({ fnError, fnStderr }, ...sh("echo warning >&2")).text();
    expect(
      await run({ fnError }, ...sh("echo kept; exit 1"))
        .run("cat")
        .text(),
    ).toBe("kept\n");
    expect(calls).toEqual([
      [undefined, ["warning"]],
      [1, undefined],
    ]);
  });

  test.each([
    ["reads nothing", async () => {}],
    ["reads one line", (stderr) => stderr.lines.first],
  ])("a handler that %s does not block the child", async (_, handler) => {
    expect(await run({ fnStderr: handler }, ...sh("seq 1000000 >&2; echo done")).text()).toBe("done\n");
  });

  test("a slow handler gets every line", async () => {
    let count = 0;
    const slow = async (stderr) => {
      await sleep(300);
      count = await stderr.lines.count();
    };
    await run({ fnStderr: slow }, ...sh("seq 50000 >&2")).status;
    expect(count).toBe(50_000);
  });

  test("the error of a handler reaches the reader", async () => {
    const broken = () => Promise.reject(new Error("handler broke"));
    await expect(run({ fnStderr: broken }, "true").text()).rejects.toThrow("handler broke");
  });
});

test.each([
  ["exits", () => run(...sh("printf 'a\\nb'; exit 3")), ["a", "b"]],
  ["exits before a next stage", () => run(...sh("printf 'a\\nb'; exit 3")).run("cat"), ["a", "b"]],
  ["exits inside a character", () => run(...sh("printf 'a\\n\\303'; exit 3")), ["a"]],
  ["is killed", () => run(...sh("printf 'a\\nb'; kill $$")), ["a"]],
  ["is killed before a next stage", () => run(...sh("printf 'a\\nb'; kill $$")).run("cat"), ["a"]],
])("the last line has no LF, and the command %s", async (_name, start, expected) => {
  const lines = [];
  expect(await failureOf(start().lines.forEach(async (line) => lines.push(line)))).toHaveProperty("command");
  expect(lines).toEqual(expected);
});
