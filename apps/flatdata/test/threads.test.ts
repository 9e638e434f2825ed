import { once } from "node:events";
import { cpSync, readFileSync, renameSync, rmSync, statSync, truncateSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import fc from "fast-check";
import { expect, test } from "vitest";
import { bin, folderWith, outcome, start } from "./binary.js";

/** The first chunk of a file is read before any thread starts, so each file opens with more than that. */
const OPENING = `id,note,total\n${`0,${"x".repeat(1000)},1\n`.repeat(1050)}`;
const isLinux = process.platform === "linux";

const launch = (folder, args, rangeBytes, program = bin) =>
  start("env", [`FLATDATA_RANGE_BYTES=${rangeBytes}`, process.execPath, program, ...args], folder.path);

async function run(folder, args, jobs, rangeBytes = 4096, program = bin) {
  const child = launch(folder, [...args, "-j", String(jobs)], rangeBytes, program);
  child.stdin.end();
  const { stdout, stderr, code } = await outcome(child);
  return { stdout: stdout.replaceAll("x".repeat(1000), "…"), stderr, code };
}

/** Gives the result of one thread, which three must have too. */
async function expectAlike(content, args, rangeBytes?, name = "in.csv") {
  const folder = folderWith({ [name]: content });
  const [one, three] = await Promise.all(
    [1, 3].map((jobs) => run(folder, [...args, name], jobs, rangeBytes)),
  );
  expect({ ...three, stdout: three.stdout === one.stdout }).toEqual({ ...one, stdout: true });
  expect(one.code, one.stderr).not.toBe(2);
  return one;
}

const COMMANDS = [
  ["count"],
  ["csv2tsv"],
  ["csv2csv", "--bom", "--crlf"],
  ["csv2json", "--array"],
  ["csv2json", "--types", "auto"],
  ["csv2lazyrow"],
  ["cat", "--types", "total:number", "--to", "json"],
  ["select", "note"],
  ["filter", "total>5"],
  ["filter", "id=7", "--to", "json", "--array"],
  ["derive", "size=note.length * total", "--and", "id='#' + id"],
  ["filter", "--js", "total > 5 && note"],
  ["frequency", "note"],
  ["stats", "--by", "id"],
];

const note = fc
  .array(fc.constantFrom("a", "é", "\n", "\r\n", "\r", ",", '""', "\t", "\n7,b,3\n", '\n7,""b"",3\n', "#"), {
    maxLength: 8,
  })
  .map((parts) => `"${parts.join("")}"`);
const total = fc.constantFrom("0.1", "7", "1e3", "", "-2.5", "12345678.901");
const soundRow = fc
  .tuple(fc.nat(9), fc.oneof(note, fc.constant("plain")), total, fc.constantFrom("\n", "\r\n", "\n\n"))
  .map(([id, text, number, end]) => `${id},${text},${number}${end}`);
const oddRow = fc.constantFrom(
  '1,"a"b",2\n',
  "1,2\n",
  "1,2,3,4\n",
  "1,a,n/a\n",
  "1,\xff,2\n",
  '1,"open\n',
  "  \n",
  "",
);

test("any number of threads gives the output, notices and errors of one", async () => {
  const sample = fc.record({
    rows: fc.array(soundRow, { minLength: 5, maxLength: 40 }),
    odd: oddRow,
    share: fc.nat(100),
    command: fc.constantFrom(...COMMANDS),
    flags: fc.constantFrom([], [], ["--skip-bad-rows"], ["--strict"], ["--strict", "--skip-bad-rows"]),
    rangeBytes: fc.integer({ min: 16, max: 600 }),
  });
  await fc.assert(
    fc.asyncProperty(sample, async ({ rows, odd, share, command, flags, rangeBytes }) => {
      // Some hundreds of ranges, so that the workers are up before the end.
      const block = Buffer.from(rows.join(""));
      const blocks = Array(Math.ceil((rangeBytes * 400) / block.length)).fill(block);
      for (const at of [share / 100, 0.9]) blocks.splice(blocks.length * at, 0, Buffer.from(odd, "latin1"));
      await expectAlike(Buffer.concat([Buffer.from(OPENING), ...blocks]), [...command, ...flags], rangeBytes);
    }),
    { seed: 17, numRuns: Number(process.env.FUZZ_RUNS ?? 25), endOnFailure: true },
  );
}, 600_000);

test("text that looks like rows, in a row longer than many ranges, stays one field", async () => {
  const long = `1,"${"2,b,3\n".repeat(100_000)}",4\n`;
  const { stdout } = await expectAlike(`${OPENING}${long}5,c,6\n${long}7,d,8`, ["count"]);
  expect(stdout).toBe("1054\n");
});

test("what a discarded range saw does not decide a column's type", async () => {
  const content = OPENING + `1,"${"a,b,c\n".repeat(1500)}",2\n`.repeat(300);
  const { stdout } = await expectAlike(content, ["csv2json", "--types", "auto"], 20_000);
  expect(stdout.split("\n").at(-2)).toMatch(/^\{"id":1,.*"total":2\}$/);
});

test.runIf(isLinux)("/dev/stdin is read from where it stands", async () => {
  const folder = folderWith({ "in.csv": `skipped\n${OPENING}${"1,a,2\n".repeat(9000)}` });
  const script = "(read x; FLATDATA_RANGE_BYTES=4096 flatdata frequency id -j 2 /dev/stdin) < in.csv";
  expect(await folder.shell(script)).toMatchObject({ stdout: "id,count\n1,9000\n0,1050\n", stderr: "" });
});

test.for([1, 2])(
  "on %i threads, a file that is replaced meanwhile is read whole, and one that shrinks is reported",
  async (jobs) => {
    const folder = folderWith({ "new.csv": OPENING + "9,z,9\n".repeat(1e6) });
    const path = join(folder.path, "in.csv");
    const runWhile = async (change) => {
      writeFileSync(path, OPENING + "1,a,2\n".repeat(1e6));
      const child = launch(folder, ["csv2tsv", "-j", String(jobs), "in.csv"], 40_000);
      // The output is not read yet, so the run stands still early in the file.
      await once(child.stdout, "readable");
      change();
      return outcome(child);
    };
    const replaced = await runWhile(() => renameSync(join(folder.path, "new.csv"), path));
    expect([replaced.stdout.includes("z"), replaced.stdout.split("\n").length, replaced.stderr]).toEqual([
      false,
      1_001_052,
      "",
    ]);
    const shrunk = await runWhile(() => truncateSync(path, OPENING.length + 6e5 * 6));
    expect(shrunk.stderr).toMatch(/^flatdata: in.csv: The file became shorter while it was being read/);
  },
);

test("a fault far into the file has its row and line, after all rows before it", async () => {
  const content = `${OPENING}${'1,"a\nb",2\n'.repeat(200_000)}1,2,3,4\n${"1,a,2\n".repeat(9000)}`;
  const { stdout, stderr, code } = await expectAlike(content, ["csv2json"]);
  expect(stderr).toContain("row 201052, line 401052");
  expect([code, stdout.split("\n").length - 1]).toEqual([1, 201_050]);
});

test("select tells once of a row that is too wide, with its place", async () => {
  const content = OPENING + `${'1,"a\nb",2\n'.repeat(100_000)}1,a,b,2\n`.repeat(3);
  const { stderr } = await expectAlike(content, ["select", "total"]);
  expect(stderr.match(/first at row \d+, line \d+/g)).toEqual(["first at row 101052, line 201052"]);
});

test("a repair of the output is told once, with its row", async () => {
  const content = OPENING + `${"1,a,2\n".repeat(100_000)}1,"a\tb",2\n`.repeat(3);
  const { stderr } = await expectAlike(content, ["csv2tsv"]);
  expect(stderr.match(/first at row \d+/g)).toEqual(["first at row 101052"]);
});

test.for([
  ["csv", (text) => text.replaceAll("\n", "\r")],
  ["csv", (text) => `\ufeffsep=;\n${text.replaceAll(",", ";")}`],
  ["csv", (text) => `Orders\n\n${text.replaceAll(",", "|")}`],
  ["tsv", (text) => text.replaceAll(",", "\t")],
  ["record", (text) => text.replaceAll(",", "\x1f").replaceAll("\n", "\x1e")],
])("other layouts of %s are divided too", async ([format, change]) => {
  const content = change(OPENING + "1,a,2\n".repeat(50_000));
  const { stdout } = await expectAlike(content, [`${format}2json`], 40_000, `in.${format}`);
  expect(stdout.split("\n").slice(51_049)).toEqual(['{"id":"1","note":"a","total":"2"}', ""]);
});

test("where no worker can start, the main thread does it all", async () => {
  const folder = folderWith({ "in.csv": OPENING + "1,a,2\n".repeat(100_000) });
  cpSync(dirname(bin), join(folder.path, "alone"), { recursive: true });
  rmSync(join(folder.path, "alone/table-worker.js"));
  expect(await run(folder, ["count", "in.csv"], 3, 4096, "alone/flatdata.js")).toEqual({
    stdout: "101050\n",
    stderr: "",
    code: 0,
  });
});

function largeFolder() {
  const folder = folderWith({ "out.json": "old" });
  writeFileSync(
    join(folder.path, "in.csv"),
    Buffer.concat([Buffer.from(OPENING), Buffer.alloc(6e7, "1,a,2\n")]),
  );
  return folder;
}

test("| head ends every thread, quietly", async () => {
  const { stdout, stderr, code } = await largeFolder().shell(
    "flatdata csv2tsv -j 3 in.csv | head -n 300000 | tail -n 1",
  );
  expect([stdout, stderr, code]).toEqual(["1\ta\t2\n", "", 0]);
});

test.runIf(isLinux)("a slow reader holds the threads back", async () => {
  const child = launch(largeFolder(), ["csv2json", "-j", "2", "in.csv"], 65_536);
  let taken = 0;
  for await (const chunk of child.stdout.iterator({ destroyOnReturn: false })) {
    taken += chunk.length;
    if (taken > 8e6) break;
  }
  await sleep(1000);
  const bytesRead = Number(/rchar: (\d+)/.exec(readFileSync(`/proc/${child.pid}/io`, "utf8"))[1]);
  expect(bytesRead).toBeLessThan(2e7);
});

test.runIf(isLinux)("Ctrl-C ends a run on threads, and keeps the old file", async () => {
  const folder = largeFolder();
  const child = launch(folder, ["csv2json", "--array", "-j", "3", "in.csv", "-o", "out.json"], 256);
  // Several ranges have been written by then, so the threads are at work.
  const hasOutput = () =>
    folder.list().some((name) => name !== "in.csv" && statSync(join(folder.path, name)).size > 2e6);
  await expect.poll(hasOutput, { timeout: 20_000 }).toBe(true);
  child.kill("SIGINT");
  expect((await once(child, "exit"))[1]).toBe("SIGINT");
  expect([folder.list(), String(folder.read("out.json"))]).toEqual([["in.csv", "out.json"], "old"]);
});
