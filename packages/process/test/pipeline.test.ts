import { setTimeout as sleep } from "node:timers/promises";
import { WritableIterable } from "@procflow/writable";
import { describe, expect, test, vi } from "vitest";
import { ExitCodeError, enumerate, run, SpawnError, UpstreamError } from "../src/index.js";
import { failureOf, isRunning, sh, startProgram } from "./children.js";

describe.each([
  ["by descriptor", (command) => command],
  ["through JavaScript", (command) => command.map((chunk) => chunk)],
])("from process to process %s", (_, via) => {
  test("every byte arrives", async () => {
    const last = via(via(run("seq", 300_000)).run("cat")).run("cksum");
    expect(await last.text()).toBe(await run(...sh("seq 300000 | cksum")).text());
  });

  test("the first line arrives while the command runs on", async () => {
    const source = run(...sh("echo a; sleep 30"));
    const reader = via(source).run("cat").lines[Symbol.asyncIterator]();
    expect((await reader.next()).value).toBe("a");
    expect(isRunning(source.pid)).toBe(true);
    await reader.return();
    await vi.waitFor(() => expect(isRunning(source.pid)).toBe(false), 5000);
  });

  test("exit 3 through two cats rejects with its code and its name", async () => {
    const error = await failureOf(
      via(via(run(...sh("exit 3"))).run("cat"))
        .run("cat")
        .text(),
    );
    expect(error).toBeInstanceOf(UpstreamError);
    expect(error).toMatchObject({ code: 3, command: ["cat"], cause: { cause: { command: sh("exit 3") } } });
    expect(error.message).toBe("The input of cat failed. Command exited with code 3: sh -c 'exit 3'");
  });

  test("a failure that comes well after the end of the output is not missed", async () => {
    const late = run(...sh("exec >&-; sleep 0.6; exit 3"));
    expect((await failureOf(via(late).run("cat").text())).code).toBe(3);
  });

  test("a stage that fails itself has the upstream error as its cause", async () => {
    const error = await failureOf(
      via(run(...sh("exit 3")))
        .run(...sh("cat; exit 4"))
        .text(),
    );
    expect(error).toBeInstanceOf(ExitCodeError);
    expect([error.code, error.cause.code]).toEqual([4, 3]);
  });

  test("the status is that of the stage that failed", async () => {
    const status = await via(run(...sh("exit 3"))).run("cat").status;
    expect(status).toEqual({ success: false, code: 3, signal: null });
  });

  test("a stage that cannot start fails the pipeline and ends the others", async () => {
    const source = run("sleep", 30);
    expect(await failureOf(via(source).run("no-such-program").text())).toBeInstanceOf(SpawnError);
    await vi.waitFor(() => expect(isRunning(source.pid)).toBe(false), 5000);
    const error = await failureOf(via(run("no-such-program")).run("cat").text());
    expect(error.cause).toBeInstanceOf(SpawnError);
  });
});

test.runIf(process.platform === "linux")(
  "stages share a descriptor, and no byte enters the parent",
  async () => {
    const { stdout } = await startProgram(`
    import { readFileSync } from "node:fs";
    const bytesRead = () => Number(/rchar: (\\d+)/.exec(readFileSync("/proc/self/task/" + process.pid + "/io"))[1]);
    const before = bytesRead();
    const source = run("head", "-c", 1e9, "/dev/zero");
    source.pid;
    const count = Number(await source.pipe("cat").run("wc", "-c").text());
    console.log(JSON.stringify([count, bytesRead() - before < 1e6]));`).done;
    expect(JSON.parse(stdout)).toEqual([1e9, true]);
  },
);

test("a stage that is added late gets what was printed before", async () => {
  const source = run(...sh("echo early; sleep 0.2; echo late"));
  await sleep(100);
  expect(await source.run("cat").text()).toBe("early\nlate\n");
});

test("output that was piped on cannot be read or piped again", async () => {
  const source = run("echo", "a");
  const piped = source.run("cat");
  await expect(source.run("cat").text()).rejects.toThrow(/read only once/);
  expect(await piped.text()).toBe("a\n");
});

describe("input", () => {
  const tenMegabytes = new Uint8Array(10e6);

  test("is empty by default", async () => {
    expect(await run("cat").text()).toBe("");
  });

  test("one string goes as it is, and the items of an iterable are lines or bytes", async () => {
    expect(await run("cat").writeToStdin("a€").text()).toBe("a€");
    expect(await run("cat").writeToStdin(Uint8Array.of(65)).text()).toBe("A");
    const items = ["a", ["b", "c"], Uint8Array.of(100)];
    expect(await run("cat").writeToStdin(items).text()).toBe("a\nb\nc\nd");
    expect(await enumerate(items).run("cat").text()).toBe("a\nb\nc\nd");
  });

  test("can be the parent's own", async () => {
    const program = startProgram(`await run({ stdin: "inherit" }, "tr", "a-z", "A-Z").toStdout();`);
    program.child.stdin.end("quiet");
    expect((await program.done).stdout).toBe("QUIET");
  });

  test("that the child does not read is no error, and hides none", async () => {
    expect(await run("true").writeToStdin(tenMegabytes).text()).toBe("");
    const error = await failureOf(
      run(...sh("exit 7"))
        .writeToStdin(tenMegabytes)
        .text(),
    );
    expect([error.name, error.code, error.cause]).toEqual(["ExitCodeError", 7, undefined]);
  });

  test("that is endless or silent is closed", async () => {
    const closed = vi.fn();
    function* endless() {
      try {
        while (true) yield "y";
      } finally {
        closed();
      }
    }
    expect(await enumerate(endless()).run("head", "-n1").text()).toBe("y\n");
    await new WritableIterable({ onclose: closed }).run("true").text();
    await failureOf(new WritableIterable({ onclose: closed }).run("no-such-program").text());
    expect(closed).toHaveBeenCalledTimes(3);
  });

  test("that is endless and swallowed at once does not starve the timeout", async () => {
    async function* endless() {
      while (true) yield "y";
    }
    const command = enumerate(endless()).run({ timeout: 200 }, ...sh("cat >/dev/null"));
    expect((await failureOf(command.text())).name).toBe("TimeoutError");
  });

  test("that throws is an UpstreamError, after the output", async () => {
    const cause = Object.assign(new Error("source broke"), { code: "EBROKE" });
    async function* broken() {
      yield "a";
      throw cause;
    }
    const command = enumerate(broken()).run("cat");
    const seen = [];
    const error = await failureOf(command.lines.forEach((line) => void seen.push(line)));
    expect(error).toBeInstanceOf(UpstreamError);
    expect([seen, error.cause, error.code]).toEqual([["a"], cause, "EBROKE"]);
    await expect(command.status).rejects.toThrow(/input of cat failed. source broke/);
  });

  test.each([false, true])("with buffer: %s goes on as it comes, and loses nothing", async (buffer) => {
    const input = new WritableIterable();
    const reader = input.run({ buffer }, "cat").lines[Symbol.asyncIterator]();
    await input.write("ping");
    expect((await reader.next()).value).toBe("ping");
    const rest = enumerate(reader).count();
    for (let n = 0; n < 20_000; n++) await input.write(`line ${n}`);
    await input.close();
    expect(await rest).toBe(20_000);
  });

  test("cannot be given twice, late, or in a form that is not iterable", async () => {
    expect(() => run("cat").writeToStdin("a").writeToStdin("b")).toThrow(/has an input already/);
    expect(() => run("cat").writeToStdin(42)).toThrow(/iterable.*42/);
    expect(() => enumerate([]).run({ stdin: "inherit" }, "cat")).toThrow(/inherit/);
    const started = run("cat");
    await started.status;
    expect(() => started.writeToStdin("a")).toThrow(/has started/);
  });
});
