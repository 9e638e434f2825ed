import { cpSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { bin, expectQuiet, folderWith, outcome, start } from "./binary.js";

test("the Node that built flatdata takes its bytecode", async () => {
  const probe = `new vm.Script(fs.readFileSync("main.js", "utf8"), { cachedData: fs.readFileSync("main.cache") })`;
  const child = start(process.execPath, ["-p", `${probe}.cachedDataRejected`], dirname(bin));
  expectQuiet(await outcome(child), "false\n");
});

test.for([
  ["missing", (file) => rmSync(file)],
  ["from another engine", (file) => writeFileSync(file, readFileSync(file).fill(0, 4, 8))],
])("it runs with bytecode that is %s", async ([, spoil]) => {
  const folder = folderWith({ "in.csv": "a,b\n1,2\n" });
  cpSync(dirname(bin), join(folder.path, "dist"), { recursive: true });
  spoil(join(folder.path, "dist/main.cache"));
  const child = start(process.execPath, ["dist/flatdata.js", "csv2tsv", "in.csv"], folder.path);
  expectQuiet(await outcome(child), "a\tb\n1\t2\n");
  expect(folder.list()).toEqual(["dist", "in.csv"]);
});
