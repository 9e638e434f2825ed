import { execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { openInput } from "../../src/files.js";
import { enumerate, read } from "../../src/index.js";

const BUILT = new URL("../../dist/index.js", import.meta.url);
const linux = process.platform === "linux";
const canMount = linux && spawnSync("unshare", ["-rm", "true"]).status === 0;
let folder;
let file;

beforeEach(() => {
  folder = fs.mkdtempSync(join(tmpdir(), "procflow-iter-"));
  file = join(folder, "data.txt");
  fs.writeFileSync(file, "old\n");
});
afterEach(() => {
  vi.restoreAllMocks();
  fs.rmSync(folder, { recursive: true });
});

const content = (name = "data.txt") => fs.readFileSync(join(folder, name), "utf8");
const temporaries = () => fs.readdirSync(folder).filter((name) => name.endsWith(".tmp"));

/** Runs `code` against the built package. In `shell`, "$@" is the Node command. */
function script(code, shell = 'exec "$@"', before = []) {
  const source = `import { enumerate, range } from "${BUILT}"; ${code}`;
  const [command, ...args] = [
    ...before,
    "sh",
    "-c",
    shell,
    "sh",
    process.execPath,
    "--input-type=module",
    "-e",
    source,
  ];
  return spawnSync(command, args, { cwd: folder, encoding: "utf8" });
}

test("the new content is on the disk before it replaces the old", async () => {
  const { fsync } = fs;
  const seen = [];
  vi.spyOn(fs, "fsync").mockImplementation((fd, done) => {
    seen.push([content(), content(temporaries()[0])]);
    fsync(fd, done);
  });
  await enumerate(["new"]).writeTo(file);
  expect([seen, content()]).toEqual([[["old\n", "new\n"]], "new\n"]);
});

test("a loop over small files lets the event loop run", async () => {
  let heard = false;
  await read(file).count();
  setImmediate(() => {
    heard = true;
  });
  for (let passes = 0; !heard && passes < 5000; passes++) expect(await read(file).text()).toBe("old\n");
  expect(heard).toBe(true);
});

describe.skipIf(!linux)("on Linux", () => {
  test.each([3, 1e9])("Ctrl-C during the third of %i slow items keeps the old file", (count) => {
    const work = `(n) => {
      if (n === 2) process.kill(process.pid, "SIGINT");
      if (n === 30) console.log("deaf");
      for (const end = performance.now() + 10; performance.now() < end; );
      return String(n);
    }`;
    const result = script(`await range({ to: ${count} }).map(${work}).writeTo("data.txt")`);
    expect([result.signal, result.stdout, content(), temporaries()]).toEqual(["SIGINT", "", "old\n", []]);
  });

  test.each(["/dev/stdout", "/dev/fd/1", "/proc/self/fd/1"])("a symlink to %s adds to a log", (target) => {
    fs.symlinkSync(target, join(folder, "first"));
    fs.symlinkSync("first", join(folder, "link"));
    script('await enumerate(["a"]).writeTo("link"); console.log("b")', '"$@" >> data.txt');
    expect(content()).toBe("old\na\nb\n");
  });

  test.runIf(canMount)("a bind-mounted file is copied into", () => {
    fs.writeFileSync(join(folder, "mounted"), "");
    const shell = 'mount --bind data.txt mounted && "$@"';
    const result = script('await enumerate(["n"]).writeTo("mounted")', shell, ["unshare", "-rm"]);
    expect([result.stderr, content(), temporaries()]).toEqual(["", "n\n", []]);
  });

  test.runIf(canMount)("if that copy fails, the new content is kept and named", () => {
    const shell = `mkdir small && mount -t tmpfs -o size=4k none small && touch small/file mounted &&
      mount --bind small/file mounted && "$@"`;
    const { stderr } = script('await enumerate(["x".repeat(99999)]).writeTo("mounted")', shell, [
      "unshare",
      "-rm",
    ]);
    const [kept] = temporaries();
    expect(stderr).toMatch(new RegExp(`ENOSPC.*'mounted'.*${kept}`));
    expect(content(kept).length).toBe(100_000);
  });

  test.runIf(process.getuid?.() === 0)("the rights of a group that cannot be kept go to no other", () => {
    fs.chmodSync(folder, 0o777);
    fs.chownSync(file, 1234, 4321);
    fs.chmodSync(file, 0o664);
    script(
      'process.setgroups([]); process.setgid(1234); process.setuid(1234); await enumerate(["n"]).writeTo("data.txt")',
    );
    expect([content(), fs.statSync(file).mode & 0o777]).toEqual(["n\n", 0o644]);
  });

  test("a pipe that is given as a descriptor stays open, and is not read after close", async () => {
    const fifo = join(folder, "fifo");
    execFileSync("mkfifo", [fifo]);
    const fd = fs.openSync(fifo, "r+");
    const buffer = Buffer.alloc(9);
    for (const text of ["a", "b"]) {
      const input = openInput(fd);
      fs.writeSync(fd, text);
      expect(buffer.toString("utf8", 0, await input.read(buffer))).toBe(text);
      const pending = input.read(buffer);
      await input.close();
      expect(await pending).toBe(0);
    }
    await openInput(fd).close();
    fs.writeSync(fd, "c");
    await new Promise((resolve) => setTimeout(resolve, 10));
    expect(buffer.toString("utf8", 0, fs.readSync(fd, buffer))).toBe("c");
    fs.closeSync(fd);
  });

  test("and also after its end", () => {
    const code = `const { openInput } = await import("${new URL("files.js", BUILT)}");
      const input = openInput(3);
      while (await input.read(new Uint8Array(9)));
      await input.close();
      console.log((await import("node:fs")).fstatSync(3).isFIFO())`;
    expect(script(code, 'echo a | "$@" 3<&0')).toMatchObject({ stdout: "true\n", status: 0 });
  });

  test("twenty calls of toStdout at once give no warning", () => {
    const result = script("await Promise.all(Array.from({ length: 20 }, () => enumerate(['a']).toStdout()))");
    expect([result.stdout, result.stderr]).toEqual(["a\n".repeat(20), ""]);
  });
});
