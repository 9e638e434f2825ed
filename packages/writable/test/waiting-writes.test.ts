import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";

const BUILT = new URL("../dist/index.js", import.meta.url);

function run(code) {
  const program = `import { WritableIterable } from "${BUILT}"; ${code}`;
  return spawnSync(process.execPath, ["--input-type=module", "-e", program], { encoding: "utf8" });
}

/** A reader that writes two new items to its own queue for each of the first 20. */
const feedsItself = (highWaterMark) => `
  const queue = new WritableIterable({ highWaterMark: ${highWaterMark} });
  queue.write(0);
  queue.take(20).forEach(async (n) => { await queue.write(n); await queue.write(n); }).then(() => console.log("done"));`;

test("a program that ends with a stuck write warns once, and the advice works", () => {
  const stuck = run(feedsItself(2));
  expect([stuck.stdout, stuck.stderr.match(/ending while a write/g)?.length]).toEqual(["", 1]);
  expect(run(feedsItself(Infinity))).toMatchObject({ stdout: "done\n", stderr: "" });
});

test("so does one that awaits its writes before it reads", () => {
  const { stderr } = run("const queue = new WritableIterable(); for (;;) await queue.write(1);");
  expect(stderr).toContain("Start the reader before");
});

test.each(["count()", "first"])("writes that %s has answered give no warning", (terminal) => {
  const code = `const queue = new WritableIterable({ highWaterMark: 0 });
    for (const n of [1, 2, 3]) queue.write(n);
    await queue.close();
    await queue.${terminal};`;
  expect(run(code)).toMatchObject({ status: 0, stderr: "" });
});
