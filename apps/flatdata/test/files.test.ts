import { spawnSync } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { gunzipSync, gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import {
  bin,
  expectLine,
  expectQuiet,
  flatdata,
  folderWith,
  outcome,
  start,
  startFlatdata,
} from "./binary.js";

const csv = `id,text\n${Array.from({ length: 200_000 }, (_, id) => `${id},é text ${id}\n`).join("")}`;
const tsv = csv.replaceAll(",", "\t");

test("gzip is recognised, and written for a name that ends in .gz", async () => {
  const folder = folderWith();
  expectQuiet(await folder.flatdata("csv2tsv -o out.gz", gzipSync(csv)), "");
  expect(String(gunzipSync(folder.read("out.gz"))) === tsv).toBe(true);
});

test("the output may be the input, but not by redirection", async () => {
  const folder = folderWith({ data: csv });
  expectQuiet(await folder.flatdata("csv2tsv data -o data"), "");
  expectLine(await folder.shell("flatdata tsv2csv data >> data"), 2, /-o/);
  expect(String(folder.read("data")) === tsv).toBe(true);
});

test.each([
  ["bad data", `(cat in.csv; echo '"') | flatdata csv2tsv -o old`, /Unclosed quote/],
  ["a missing folder", "flatdata csv2tsv in.csv -o no/old", /no\/old: its folder does not exist/],
  ["a write that fails", "ulimit -f 64; flatdata csv2tsv in.csv -o old", /Cannot write old: file too large/],
  ["a compressed write that fails", "ulimit -f 64; flatdata csv2tsv noise.csv -o old.gz", /file too large/],
])("%s leaves the old output and nothing else", async (_name, script, message) => {
  const files = { "in.csv": csv, "noise.csv": randomBytes(3e6).toString("hex"), old: "old", "old.gz": "old" };
  const folder = folderWith(files);
  expectLine(await folder.shell(script), 1, message);
  expect(folder.list()).toEqual(Object.keys(files));
  expect(`${folder.read("old")} ${folder.read("old.gz")}`).toBe("old old");
});

test.skipIf(!existsSync("/dev/full"))("a full disk is an error", async () => {
  expectLine(await folderWith().shell("echo a,b | flatdata csv2tsv > /dev/full"), 1, /stdout: no space left/);
});

test("Ctrl-C leaves the old output and nothing else", async () => {
  const folder = folderWith({ old: "old" });
  const child = startFlatdata(["csv2tsv", "-o", "old"], folder.path);
  await new Promise((resolve) => child.stdin.write(csv, resolve));
  expect(folder.list()).toHaveLength(2);
  child.kill("SIGINT");
  expect(await outcome(child)).toMatchObject({ signal: "SIGINT", stderr: "" });
  expect(folder.list()).toEqual(["old"]);
  expect(String(folder.read("old"))).toBe("old");
});

test("| head ends quietly", async () => {
  expectQuiet(await folderWith({ "in.csv": csv }).shell("flatdata csv2tsv in.csv | head -1"), "id\ttext\n");
});

test("rows of a live input go out at once, and the run ends when its reader has gone", async () => {
  const child = startFlatdata(["csv2tsv"]);
  child.stdin.write("id,total\n1,2\n");
  expect(String((await once(child.stdout, "data"))[0])).toBe("id\ttotal\n1\t2\n");
  child.stdout.destroy();
  await once(child.stdout, "close");
  child.stdin.write('3,4\n5,"open');
  expect(await once(child, "exit")).toEqual([0, null]);
});

test("a slow reader holds the input back", async () => {
  const child = startFlatdata(["csv2tsv"]);
  const rows = Buffer.from("1,2\n".repeat(1 << 16));
  let taken = 0;
  const feed = () => child.stdin.write(rows, (error) => error || feed(taken++));
  feed();
  await once(child.stdout, "readable");
  await sleep(1000);
  expect(taken * rows.length).toBeLessThan(8e6);
});

test("a non-blocking stdin and stdout lose nothing", async () => {
  // Node makes a pipe non-blocking when it opens a stream on it: here for stdout, and in flatdata for stdin.
  const script = `process.stdout; require(${JSON.stringify(bin)})`;
  const child = start(process.execPath, ["-e", script, "flatdata", "csv2tsv"]);
  child.stdin.write(csv.slice(0, 100));
  await once(child.stdout, "readable");
  child.stdin.end(csv.slice(100));
  await sleep(300);
  const { stdout, stderr, code } = await outcome(child);
  expect({ same: stdout === tsv, stderr, code }).toEqual({ same: true, stderr: "", code: 0 });
});

test("input that comes a byte at a time gives the same result", async () => {
  const input = gzipSync("a;b\né;2\n");
  const child = startFlatdata(["csv2tsv", "--encoding", "auto"]);
  const result = outcome(child);
  for (const byte of input) await sleep(20, child.stdin.write(Buffer.of(byte)));
  child.stdin.end();
  expect((await result).stdout).toBe("a\tb\né\t2\n");
  expect((await flatdata("csv2tsv -", input)).stdout).toBe("a\tb\né\t2\n");
});

test.skipIf(spawnSync("parallel", ["--version"]).status !== 0)("GNU parallel can split records", async () => {
  const blocks = "parallel --pipe --recend $'\\x1e' --block 1M --keep-order";
  const script = `flatdata csv2record in.csv | ${blocks} -q "$NODE" "$BIN" record2tsv`;
  const { stdout, stderr } = await folderWith({ "in.csv": csv }).shell(script);
  expect(stdout === tsv).toBe(true);
  // It warns when it cannot find the end of a record.
  expect(stderr).not.toMatch(/record was longer/);
});
