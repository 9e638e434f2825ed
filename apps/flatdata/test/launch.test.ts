import { cpSync, readFileSync, rmSync, truncateSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { readBytecode } from "../src/launch/bytecode.js";
import { bin, expectQuiet, folderWith, outcome, start } from "./binary.js";

const program = readFileSync(join(dirname(bin), "main.js"));

test("the Node that built flatdata takes its bytecode", async () => {
  const folder = folderWith({ bytecode: readBytecode(dirname(bin), program) });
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
  expect(readBytecode(folder.path, program)).toBeDefined();
  writeFileSync(join(folder.path, "main.cache"), made.replace(ours, theirs), "latin1");
  expect(readBytecode(folder.path, program)).toBeUndefined();
});

test("the bytecode holds no path of the machine that built it", () => {
  expect(readFileSync(join(dirname(bin), "main.cache")).includes(dirname(bin))).toBe(false);
});

test.for([
  ["missing", (file) => rmSync(file)],
  ["from another engine", (file) => changeBytecode(file, (bytecode) => bytecode.fill(0, 4, 8), 2)],
  ["damaged", (file) => changeBytecode(file, (bytecode) => bytecode.fill(0xff, 5000, 50_000), 1)],
  ["cut short", (file) => truncateSync(file, 100_000)],
])("it runs with bytecode that is %s", async ([, spoil]) => {
  const folder = folderWith({ "in.csv": "a,b\n1,2\n" });
  cpSync(dirname(bin), join(folder.path, "dist"), { recursive: true });
  spoil(join(folder.path, "dist/main.cache"));
  const child = start(process.execPath, ["dist/flatdata.js", "csv2tsv", "in.csv"], folder.path);
  expectQuiet(await outcome(child), "a\tb\n1\t2\n");
  expect(folder.list()).toEqual(["dist", "in.csv"]);
});

test("an edit of the program counts, though it keeps the length", async () => {
  const folder = folderWith({});
  cpSync(dirname(bin), join(folder.path, "dist"), { recursive: true });
  writeFileSync(join(folder.path, "dist/main.js"), String(program).replace("-V, --version", "-W, --version"));
  const { stdout } = await outcome(start(process.execPath, ["dist/flatdata.js", "-W"], folder.path));
  expect(stdout).toMatch(/^\d+\.\d+\.\d+/);
});

/** Changes the first `copies` of the two copies of the bytecode. */
function changeBytecode(file, change, copies) {
  const made = readFileSync(file);
  const both = made.subarray(made.indexOf("\n") + 1 + program.length);
  for (const copy of [both.subarray(0, both.length / 2), both.subarray(both.length / 2)].slice(0, copies))
    change(copy);
  writeFileSync(file, made);
}
