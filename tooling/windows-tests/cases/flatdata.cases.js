import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { test } from "node:test";
import { $, Process } from "procflow";
import { folderWith, LIMIT } from "./support.js";

const BINARY = resolve("node_modules/procflow/dist/flatdata.js");
const flatdata = [process.execPath, BINARY];
const TABLE = 'id,city\r\n1,"Zürich"\r\n2,東京\r\n';

test("converts from a file and through pipes", LIMIT, async () => {
  const cwd = folderWith({ "in.csv": TABLE });
  const output = $({ cwd })`${flatdata} csv2tsv .\in.csv`.pipe`${flatdata} tsv2json`;
  assert.equal(await output.text(), '{"id":"1","city":"Zürich"}\n{"id":"2","city":"東京"}\n');
});

test("rewrites its own input", LIMIT, async () => {
  const cwd = folderWith({ "f.csv": TABLE });
  await $({ cwd })`${flatdata} csv2csv f.csv -o f.csv`.text();
  await $({ cwd })`${flatdata} select city f.csv -o f.csv`.text();
  assert.deepEqual(
    [readdirSync(cwd), readFileSync(join(cwd, "f.csv"), "utf8")],
    [["f.csv"], "city\nZürich\n東京\n"],
  );
});

test("fails on a bad row at once, though its stdin stays open and silent", LIMIT, async () => {
  const child = new Process({ stdin: "piped", stderr: "piped", timeout: 30_000 }, process.execPath, [
    BINARY,
    "json2csv",
  ]);
  await child.stdin.write(['{"a":1}', ...Array(2000).fill('{"a":2}'), "{]"]);
  assert.equal((await child.status).code, 1);
  assert.match(await child.stderr.text(), /JSON/);
});

test("names a missing file", LIMIT, async () => {
  const { code, stderr } = await $({ stderr: "tee" })`${flatdata} count absent.csv`.result();
  assert.deepEqual([code, stderr.includes("absent.csv")], [1, true]);
});
