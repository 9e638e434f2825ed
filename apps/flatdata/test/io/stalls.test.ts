import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { expectQuiet, folderWith, startFlatdata } from "../binary.js";

const FILES = { "in.csv": `a;b\n${"a".repeat(60)}!;1\n`, "out.csv": "old" };

test.for(["SIGINT", "SIGTERM", "SIGHUP", "SIGKILL"])(
  "%s ends a run that is stuck in a regular expression, and leaves nothing",
  async (signal) => {
    const folder = folderWith(FILES);
    const child = startFlatdata(["filter", "a~^(a+)+$", "in.csv", "-o", "out.csv"], folder.path);
    // The notice about the separator comes just before the first row.
    await once(child.stderr, "data");
    await sleep(200);
    child.kill(signal);
    expect((await once(child, "exit"))[1]).toBe(signal);
    expect([folder.list(), String(folder.read("out.csv"))]).toEqual([["in.csv", "out.csv"], "old"]);
  },
);

test("such a run that ends well replaces its file", async () => {
  const folder = folderWith({ "in.csv": `a\n${"keep\ndrop\n".repeat(300_000)}` });
  expectQuiet(await folder.flatdata("filter a~^k in.csv -o in.csv"), "");
  expect([folder.list(), String(folder.read("in.csv")) === `a\n${"keep\n".repeat(300_000)}`]).toEqual([
    ["in.csv"],
    true,
  ]);
});

test.runIf(process.platform === "linux")(
  "under ulimit -v, a run works or says what to set, and that works",
  async () => {
    const folder = folderWith({ "in.csv": `a,b\n${"2,x\n1,y\n".repeat(200_000)}` });
    expectQuiet(await folder.shell("ulimit -v 16000000; flatdata count -j 2 in.csv"), "400000\n");
    const sort = "flatdata sort a -n 1 in.csv";
    const { stderr, code } = await folder.shell(`ulimit -v 16000000; ${sort}`);
    expect([code, stderr.split("\n").length]).toEqual([1, 2]);
    const [setting] = /NODE_OPTIONS=[\w-]+/.exec(stderr);
    expectQuiet(await folder.shell(`ulimit -v 16000000; ${setting} ${sort}`), "a,b\n1,y\n");
  },
);
