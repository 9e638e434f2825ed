import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { enumerate, gunzip, gzip, Process, read } from "procflow";
import { folderWith, LIMIT, node } from "./support.js";

test("a file is written, added to and read, by path and by URL", LIMIT, async () => {
  const file = join(folderWith(), "é.gz");
  await enumerate(["a"]).transform(gzip).writeTo(file);
  await enumerate(["東京"]).transform(gzip).writeTo(pathToFileURL(file), { append: true });
  assert.deepEqual(await read(pathToFileURL(file)).transform(gunzip).lines.collect(), ["a", "東京"]);
});

test("a file is replaced by a pipeline that reads it, to its end or not", LIMIT, async () => {
  const folder = folderWith({ "a.txt": "line\r\n".repeat(200_000) });
  const file = join(folder, "a.txt");
  await read(file)
    .lines.map((line) => line.toUpperCase())
    .writeTo(file);
  await read(file).lines.take(2).writeTo(file);
  assert.deepEqual([readdirSync(folder), readFileSync(file, "utf8")], [["a.txt"], "LINE\nLINE\n"]);
});

test("a failure keeps the old file, and leaves no other", LIMIT, async () => {
  const folder = folderWith({ "a.txt": "old" });
  const failing = enumerate(["new"]).concat(read(join(folder, "absent")).lines);
  await assert.rejects(failing.writeTo(join(folder, "a.txt")), { code: "ENOENT", message: /absent/ });
  assert.deepEqual([readdirSync(folder), readFileSync(join(folder, "a.txt"), "utf8")], [["a.txt"], "old"]);
});

test("a silent pipe on stdin does not keep a program that has stopped reading", LIMIT, async () => {
  const [program, ...args] = node(`import { read } from "procflow";
    await read("/dev/stdin").lines.timeout(1000).toStdout().catch(({ name }) => console.log(name));`);
  const child = new Process({ stdin: "piped", timeout: 30_000 }, program, args);
  await child.stdin.write("é");
  assert.equal(await child.stdout.text(), "é\nTimeoutError\n");
});
