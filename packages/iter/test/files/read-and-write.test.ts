import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { enumerate, range, read, sleep } from "../../src/index.js";
import { kinds } from "../support/sources.js";

const BUILT = new URL("../../dist/index.js", import.meta.url);
const linux = process.platform === "linux";
let folder;
let file;

beforeEach(() => {
  folder = fs.mkdtempSync(join(tmpdir(), "procflow-iter-"));
  file = join(folder, "data.txt");
  fs.writeFileSync(file, "old\n");
});
afterEach(() => fs.rmSync(folder, { recursive: true }));

const content = (path = file) => fs.readFileSync(path, "utf8");
const expectUntouched = () => expect([content(), fs.readdirSync(folder)]).toEqual(["old\n", ["data.txt"]]);
const failing = () => enumerate(kinds.generator(["new"], new Error("failed")).source);

/** Runs `code` against the built package. In `shell`, "$@" is the Node command. */
function script(code, shell = 'exec "$@"') {
  const source = `import { enumerate, interval, range, read } from "${BUILT}"; ${code}`;
  const child = spawn("sh", ["-c", shell, "sh", process.execPath, "--input-type=module", "-e", source], {
    cwd: folder,
  });
  const ended = Promise.all([
    enumerate(child.stdout).text(),
    enumerate(child.stderr).text(),
    once(child, "exit"),
  ]);
  return {
    child,
    result: ended.then(([stdout, stderr, [code, signal]]) => ({ stdout, stderr, code, signal })),
  };
}

test("a file can be read twice, and rewritten from itself", async () => {
  await range({ to: 300_000 }).map(String).writeTo(pathToFileURL(file));
  const lines = read(pathToFileURL(file)).lines;
  expect(await lines.every((line, index) => line === String(index))).toBe(true);
  await lines.filter((line) => line.endsWith("99999")).writeTo(file);
  expect(await lines.collect()).toEqual(["99999", "199999", "299999"]);
});

test("errors name the path", async () => {
  const missing = join(folder, "none", "x");
  await expect(read(missing).first).rejects.toMatchObject({ code: "ENOENT", path: missing });
  await expect(read(folder).first).rejects.toThrow(folder);
  await expect(enumerate([]).writeTo(folder)).rejects.toThrow(folder);
  const probe = kinds.generator(["a"]);
  await expect(enumerate(probe.source).writeTo(missing)).rejects.toThrow(missing);
  expect(probe).toMatchObject({ reads: 0, closes: 1 });
});

test("a failed pipeline leaves the old file whole, unless it is written directly", async () => {
  for (const options of [{}, { append: true, atomic: true }]) {
    await expect(failing().writeTo(file, options)).rejects.toThrow("failed");
    expectUntouched();
  }
  await expect(failing().writeTo(file, { atomic: false })).rejects.toThrow("failed");
  expect(content()).toBe("new\n");
});

test("append adds to the file", async () => {
  await enumerate(["a"]).writeTo(file, { append: true });
  await enumerate(["b"]).writeTo(file, { append: true, atomic: true });
  expect(content()).toBe("old\na\nb\n");
});

test("a source may reuse its buffer", async () => {
  const buffer = new Uint8Array(1);
  await range({ from: 97, to: 100 })
    .map((code) => buffer.fill(code))
    .writeTo(file);
  expect(content()).toBe("abc");
});

describe.skipIf(!linux)("on Linux", () => {
  test("the mode is kept and symlinks are followed, dangling ones too", async () => {
    fs.chmodSync(file, 0o751);
    for (const name of ["data.txt", "absent.txt"]) {
      const link = join(folder, `link-${name}`);
      fs.symlinkSync(name, link);
      await enumerate(["new"]).writeTo(link);
      expect([content(join(folder, name)), fs.lstatSync(link).isSymbolicLink()]).toEqual(["new\n", true]);
    }
    expect(fs.statSync(file).mode & 0o777).toBe(0o751);
  });

  test("no descriptor or listener stays", async () => {
    const held = () => [fs.readdirSync("/proc/self/fd").length, process.listenerCount("SIGINT")];
    const before = held();
    await read(file).first;
    await read("/dev/zero").take(2).writeTo(file);
    await failing().writeTo(file).catch(String);
    expect(held()).toEqual(before);
  });

  test("a write that fails half way leaves the old file whole", async () => {
    const { result } = script(
      'await range({ to: 1e6 }).map(String).writeTo("data.txt")',
      'ulimit -f 8; exec "$@"',
    );
    expect((await result).stderr).toMatch(/EFBIG.*'data.txt'/);
    expectUntouched();
    await expect(enumerate(["a"]).writeTo("/dev/full")).rejects.toThrow(/ENOSPC.*\/dev\/full/);
  });

  const lastListenerRaises = `process.on("SIGTERM", function raise() {
    if (process.listenerCount("SIGTERM") === 1) process.off("SIGTERM", raise).kill(process.pid, "SIGTERM") })`;
  test.each([
    ["process.exit(3)", { code: 3 }],
    ["throw 1", { code: 1 }],
    ['process.kill(process.pid, "SIGINT")', { signal: "SIGINT" }],
    [`${lastListenerRaises}; process.kill(process.pid)`, { signal: "SIGTERM" }],
  ])("no temporary file stays after %s", async (ending, status) => {
    const { result } = script(
      `setTimeout(() => { ${ending} }, 30); await interval(1).map(String).writeTo("data.txt")`,
    );
    expect(await result).toMatchObject(status);
    expectUntouched();
  });

  test("a program that handles a signal goes on writing", async () => {
    const code = `const stop = new Promise((resolve) => process.once("SIGINT", resolve));
      await interval(1).tap((n) => n || process.kill(process.pid, "SIGINT")).takeUntil(stop).map(String).writeTo("data.txt")`;
    expect(await script(code).result).toMatchObject({ code: 0 });
    expect(content()).toMatch(/^0\n/);
  });

  test.each([0, 200_000])("%i lines pass through a FIFO whose reader comes late", async (count) => {
    const fifo = join(folder, "fifo");
    execFileSync("mkfifo", [fifo]);
    const reading = sleep(20).then(() =>
      read(fifo)
        .tap(() => sleep(1))
        .lines.count((line, n) => line === String(n)),
    );
    await range({ to: count }).map(String).writeTo(fifo);
    expect([await reading, fs.statSync(fifo).isFIFO()]).toEqual([count, true]);
  });

  test.each(["fifo", "/dev/stdin"])("a silent %s is closed at once, and the program ends", async (path) => {
    execFileSync("mkfifo", [join(folder, "fifo")]);
    const { result } = script(`console.log(await read("${path}").takeUntil(interval(20)).count())`);
    expect(await result).toMatchObject({ stdout: "0\n", code: 0 });
  });

  test("toStdout ends quietly when its reader has gone", async () => {
    const { result } = script(
      'await range({ to: Infinity }).map(String).toStdout(); console.error("after")',
      '"$@" | head -2',
    );
    expect(await result).toMatchObject({ stdout: "0\n1\n", stderr: "after\n" });
  });

  test("stdout stays open, and /dev/stdout is not replaced", async () => {
    const code = `await enumerate(["a"]).toStdout(); await enumerate(["b\\n"]).writeTo(process.stdout);
      await enumerate(["c"]).writeTo("/dev/stdout"); console.log("d")`;
    await script(code, '"$@" >> data.txt').result;
    expect(content()).toBe("old\na\nb\nc\nd\n");
  });

  test("a full pipe that does not block loses nothing", async () => {
    const code = 'process.stdout; await range({ to: 5e5 }).map(String).writeTo("/dev/stdout")';
    expect((await script(code, '"$@" | (sleep 0.5; wc -l)').result).stdout).toBe("500000\n");
  });
});

test("a file that is appended to itself is read only as far as it went", async () => {
  const old = "line\n".repeat(1e6);
  fs.writeFileSync(file, old);
  // The limit keeps a fault here from filling the disk.
  await read(file).take(1000).writeTo(file, { append: true });
  expect(fs.statSync(file).size).toBe(2 * old.length);
});

test("writeTo finishes under fake timers", async () => {
  vi.useFakeTimers();
  await enumerate(["new"]).writeTo(file).finally(vi.useRealTimers);
  expect(content()).toBe("new\n");
});
