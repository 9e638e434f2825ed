import { cpSync, readFileSync, rmSync, truncateSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { readBytecode } from "../src/launch/bytecode.js";
import { bin, expectQuiet, folderWith, outcome, start } from "./binary.js";

test("the Node that built flatdata takes its bytecode", async () => {
  const folder = folderWith({ bytecode: readBytecode(dirname(bin)) });
  // In a process of its own, as the test runner sets flags of the engine.
  const probe = `new vm.Script(fs.readFileSync(process.argv[1], "utf8"), { cachedData: fs.readFileSync("bytecode") })`;
  const words = ["-p", `${probe}.cachedDataRejected`, join(dirname(bin), "main.js")];
  expectQuiet(await outcome(start(process.execPath, words, folder.path)), "false\n");
});

test.for([
  ["system", `"${process.platform}"`, '"other"'],
  ["version", `"node":"${process.versions.node}"`, '"node":"1.0.0"'],
  ["configuration", '"node_shared":', '"node_static":'],
  ["program", /\d+\]\n/, "1]\n"],
])("bytecode is left unused if the Node that made it had another %s", ([, ours, theirs]) => {
  const folder = folderWith({});
  const made = readFileSync(join(dirname(bin), "main.cache"), "latin1");
  writeFileSync(join(folder.path, "main.cache"), made, "latin1");
  expect(readBytecode(folder.path)).toBeDefined();
  writeFileSync(join(folder.path, "main.cache"), made.replace(ours, theirs), "latin1");
  expect(readBytecode(folder.path)).toBeUndefined();
});

test("the bytecode holds no path of the machine that built it", () => {
  expect(readFileSync(join(dirname(bin), "main.cache")).includes(dirname(bin))).toBe(false);
});

test.for([
  ["missing", (file) => rmSync(file)],
  [
    "from another engine",
    (file) => {
      const made = readFileSync(file);
      const start = made.indexOf("\n") + 1;
      writeFileSync(file, made.fill(0, start + 4, start + 8));
    },
  ],
  ["cut short", (file) => truncateSync(file, 100_000)],
])("it runs with bytecode that is %s", async ([, spoil]) => {
  const folder = folderWith({ "in.csv": "a,b\n1,2\n" });
  cpSync(dirname(bin), join(folder.path, "dist"), { recursive: true });
  spoil(join(folder.path, "dist/main.cache"));
  const child = start(process.execPath, ["dist/flatdata.js", "csv2tsv", "in.csv"], folder.path);
  expectQuiet(await outcome(child), "a\tb\n1\t2\n");
  expect(folder.list()).toEqual(["dist", "in.csv"]);
});
