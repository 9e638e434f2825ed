import { mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { bin, expectLine, expectQuiet, folderWith, outcome, start } from "./binary.js";

const numbered = (count, values) =>
  Array.from({ length: count }, (_, index) => `${(index * 7919) % values},${index}\n`);

describe("sort past --memory", () => {
  const rows = numbered(100_000, 1009);
  const input = `key,n\n${rows.join("")}`;
  const sort = "mkdir tmp; TMPDIR=tmp flatdata sort key --numeric --memory 64K";

  test("is stable, with few descriptors", async () => {
    const folder = folderWith({ "in.csv": input });
    const expected = rows.toSorted((a, b) => Number.parseInt(a, 10) - Number.parseInt(b, 10));
    expectQuiet(await folder.shell(`ulimit -n 40; ${sort} in.csv -o in.csv; ls -A tmp`), "");
    expect(folder.read("in.csv").toString() === `key,n\n${expected.join("")}`).toBe(true);
  });

  test("leaves nothing after a fault", async () => {
    const result = await folderWith({ "in.csv": `${input}1,"x` }).shell(`${sort} in.csv; ls -A tmp`);
    expect(result).toMatchObject({ stdout: "", stderr: expect.stringMatching(/quote/) });
  });

  test("leaves nothing after Ctrl-C", async () => {
    const folder = folderWith();
    const child = start(
      "env",
      [`TMPDIR=${folder.path}`, process.execPath, bin, "sort", "key", "--memory", "64K", "-o", "out.csv"],
      folder.path,
    );
    // A pipe holds far less than this, so most of it has been read and spilled.
    await new Promise((resolve) => child.stdin.write(input + rows.join("").repeat(3), resolve));
    child.kill("SIGINT");
    expect((await outcome(child)).signal).toBe("SIGINT");
    expect(folder.list()).toEqual([]);
  });

  test("says where it cannot write", async () => {
    const result = await folderWith({ "in.csv": input }).shell(
      "TMPDIR=missing flatdata sort key --memory 64K in.csv",
    );
    expectLine(result, 1, /temporary file in missing.*TMPDIR/);
  });
});

describe("partition", () => {
  const contents = (path) =>
    Object.fromEntries(readdirSync(path).map((name) => [name, readFileSync(join(path, name), "utf8")]));

  test("gives any value a file of its own, inside the folder", async () => {
    const folder = folderWith();
    expectQuiet(
      await folder.flatdata("partition k --out-dir out/new", "k,n\nA,1\n../x,2\n,3\na,4\nA,5\nCON,6\n"),
      "",
    );
    expect(contents(join(folder.path, "out/new"))).toEqual({
      "A.csv": "k,n\nA,1\nA,5\n",
      "%2E.%2Fx.csv": "k,n\n../x,2\n",
      "_empty.csv": "k,n\n,3\n",
      "a~961b6dd3.csv": "k,n\na,4\n",
      "%43ON.csv": "k,n\nCON,6\n",
    });
  });

  test("writes 5,000 files with 128 descriptors", async () => {
    const folder = folderWith({ "in.csv": `k,n\n${numbered(10_000, 5000).join("")}` });
    expectQuiet(
      await folder.shell("ulimit -n 128; flatdata partition k --out-dir out --memory 100K in.csv"),
      "",
    );
    const expected = Array.from({ length: 5000 }, (_, n) => [(n * 7919) % 5000, n]).map(([k, n]) => [
      `${k}.csv`,
      `k,n\n${k},${n}\n${k},${n + 5000}\n`,
    ]);
    expect(contents(join(folder.path, "out"))).toEqual(Object.fromEntries(expected));
  }, 120_000);

  test("replaces a file only with --force, and follows no link", async () => {
    const folder = folderWith({ "precious.txt": "mine" });
    mkdirSync(join(folder.path, "out"));
    symlinkSync("../precious.txt", join(folder.path, "out/b.jsonl"));
    const run = (flags) => folder.flatdata(`partition k --out-dir out --to json${flags}`, "k\na\nb\n");
    expectLine(await run(""), 1, /b.jsonl exists.*--force/);
    expect(contents(join(folder.path, "out"))).toEqual({ "b.jsonl": "mine" });
    expectQuiet(await run(" --force"), "");
    expect(contents(join(folder.path, "out"))).toEqual({
      "a.jsonl": '{"k":"a"}\n',
      "b.jsonl": '{"k":"b"}\n',
    });
    expect(folder.read("precious.txt").toString()).toBe("mine");
  });
});
