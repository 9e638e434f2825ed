import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { endAfterTest, isRunning, startProgram } from "./children.js";
import { runInTerminal } from "./terminal.js";

/** A parent with a child, a grandchild and an orphan, which runs `next` when it is sent a byte. */
async function startFamily({ before = "", next = "", trap = "" }) {
  const program = startProgram(`
    ${before}
    const script = "${trap} orphan=$(sleep 30 >/dev/null & echo $!); sleep 30 & echo $$ $! $orphan; wait";
    run({ killTimeout: 300 }, "sh", "-c", script).lines.forEach((line) => console.log(line));
    process.stdin.once("data", () => { ${next} });`);
  const pids = (await program.firstOutput).split(" ");
  pids.forEach(endAfterTest);
  return { ...program, survivors: () => pids.filter(isRunning) };
}

describe("children do not outlive a parent", () => {
  test.each([
    ["exits", { next: "process.exit(42)" }, 42],
    ["throws", { next: "throw new Error('broke')" }, 1],
    ["exits while they ignore SIGTERM", { next: "process.exit(0)", trap: "trap '' TERM;" }, 0],
  ])("that %s", async (_, setUp, code) => {
    const { child, done, survivors } = await startFamily(setUp);
    child.stdin.write("x");
    expect(await done).toMatchObject({ code, signal: null });
    expect(survivors()).toEqual([]);
  });

  test.each(["SIGTERM", "SIGHUP", "SIGINT"])("that dies of %s", async (signal) => {
    const { child, done, survivors } = await startFamily({});
    child.kill(signal);
    expect(await done).toMatchObject({ code: null, signal, stderr: "" });
    expect(survivors()).toEqual([]);
  });

  test("whose handler raises the signal again if it is alone", async () => {
    const { child, done, survivors } = await startFamily({
      before: `process.on("SIGTERM", function last() {
        if (process.listenerCount("SIGTERM") > 1) return;
        process.off("SIGTERM", last);
        process.kill(process.pid, "SIGTERM");
      });`,
    });
    child.kill("SIGTERM");
    expect((await done).signal).toBe("SIGTERM");
    expect(survivors()).toEqual([]);
  });

  test("that ends while a background process holds the output", async () => {
    const program = startProgram(`
      const command = run({ fnStderr: async (stderr) => console.log(await stderr.lines.first) },
        "sh", "-c", "sleep 30 & echo $! >&2");
      await command.status;`);
    const pid = await program.firstOutput;
    endAfterTest(pid);
    await vi.waitFor(() => expect(isRunning(pid)).toBe(false), 10_000);
    expect((await program.done).code).toBe(0);
  });
});

test("a parent that handles SIGTERM keeps its children until it exits", async () => {
  const { child, done, survivors } = await startFamily({
    before: `process.once("SIGTERM", () => console.error("handled"));`,
    next: "process.exit(3)",
  });
  child.kill("SIGTERM");
  await new Promise((resolve) => child.stderr.once("data", resolve));
  expect(survivors()).toHaveLength(3);
  child.stdin.write("x");
  expect((await done).code).toBe(3);
  expect(survivors()).toEqual([]);
});

test("signal listeners go with the command, but stay through a loop, where a signal could get lost", async () => {
  const { stdout } = await startProgram(`
    const counts = [];
    for (let round = 0; round < 100; round++) {
      await run("true").status;
      counts.push(process.listenerCount("SIGTERM"));
    }
    process.on("exit", () => console.log(counts[0], counts.includes(1), process.listenerCount("SIGTERM")));`)
    .done;
  expect(stdout).toBe("0 true 0\n");
});

test("a command that nobody reads runs to its end, and its failure does not crash the parent", async () => {
  const program = startProgram(`
    run("sh", "-c", "seq 500000; echo finished >&2; exit 1");
    run("no-such-program");`);
  const { code, stderr } = await program.done;
  expect([code, stderr.match(/^finished$/gm)?.length, stderr.match(/Warning: /g)?.length]).toEqual([0, 1, 2]);
});

test("2,000 runs, 50 at a time, leak no descriptor, listener or handle", async () => {
  const { stdout, stderr } = await startProgram(`
    import { readdirSync } from "node:fs";
    const { signal } = new AbortController();
    const kinds = [
      () => run({ signal, timeout: 60000 }, "echo", "a").text(),
      () => run("false").status,
      () => run("cat").writeToStdin("a").result(),
      () => run("echo", "a").run("cat").lines.first,
      () => run("no-such-program").text().catch(() => {}),
    ];
    const census = () => JSON.stringify([
      readdirSync("/dev/fd").length,
      process.eventNames().map((name) => process.listenerCount(name)),
      process.getActiveResourcesInfo(),
    ]);
    async function batch(runs) {
      await Promise.all(Array.from({ length: 50 }, async () => {
        while (runs-- > 0) await kinds[runs % kinds.length]();
      }));
      await new Promise((resolve) => setTimeout(resolve, 200));
      return census();
    }
    console.log([await batch(5), await batch(2000)].join("\\n"));`).done;
  const [before, after] = stdout.trim().split("\n");
  expect([after, stderr]).toEqual([before, ""]);
});

test("1 GB from JavaScript through three stages and back keeps memory flat", async () => {
  const { stdout } = await startProgram(`
    const chunk = new Uint8Array(1e6);
    const output = enumerate(Array(1000).fill(chunk)).run("cat").run("cat").run("cat");
    const bytes = await output.reduce((sum, { length }) => sum + length, 0);
    console.log(JSON.stringify([bytes, process.resourceUsage().maxRSS / 1024]));`).done;
  const [bytes, megabytes] = JSON.parse(stdout);
  expect(bytes).toBe(1e9);
  expect(megabytes).toBeLessThan(250);
});

describe("under a terminal", () => {
  const MAIN = 'await run("sh", "child.sh").toStdout();';
  const openTerminal = (skip, script) => runInTerminal(skip, MAIN, { "child.sh": script });

  test("a prompt on /dev/tty works", async ({ skip }) => {
    const { shows, type } = openTerminal(
      skip,
      'printf "Name? " >/dev/tty; read name </dev/tty; echo "Hello, $name"',
    );
    await shows("Name?");
    type("world", "Enter");
    await shows("Hello, world\nstatus 0");
  });

  test("Ctrl-C reaches the child, which gets to clean up", async ({ skip }) => {
    const script = "trap 'sleep 0.1; echo INT >caught; exit' INT; sleep 30 & echo $! >pid; echo ready; wait";
    const { cwd, shows, type } = openTerminal(skip, script);
    await shows("ready");
    type("C-c");
    await shows("status 130");
    expect(existsSync(join(cwd, "caught"))).toBe(true);
    expect(isRunning(readFileSync(join(cwd, "pid"), "utf8"))).toBe(false);
  });
});
