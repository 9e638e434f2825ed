import { expect, test } from "vitest";
import { expectLine, folderWith } from "../binary.js";

test("--rejects saves each row that is left out, with its line and its problem", async () => {
  const folder = folderWith({ "in.csv": 'id,total\n1,5\n2,"a, b"\n3,6,7\n4,8\n' });
  const { stdout, stderr, code } = await folder.flatdata(
    "filter id>0 --types total:number --rejects bad.csv in.csv",
  );
  expect([stdout, code]).toEqual(["id,total\n1,5\n4,8\n", 0]);
  expect(stderr).toMatch(/Skipped 2 bad rows/);
  const [header, ...rows] = String(folder.read("bad.csv")).trimEnd().split("\n");
  expect([header, ...rows.sort()]).toEqual([
    "line,problem,id,total",
    expect.stringMatching(/^3,.*not a number.*,2,"a, b"$/),
    expect.stringMatching(/^4,.*,3,6,7$/),
  ]);
});

test("a clean run empties the file, and the file may not be the input", async () => {
  const folder = folderWith({ "in.csv": "a\n1\n", "bad.csv": "old" });
  await folder.flatdata("cat --rejects bad.csv in.csv");
  expect(String(folder.read("bad.csv"))).toBe("line,problem,a\n");
  expectLine(await folder.flatdata("cat --rejects ./in.csv in.csv"), 2, /a file of its own/);
});

test.each(["aggregate sum(qty)", "select qty", "frequency note", "stats --select qty"])(
  "%s reads only some columns, but saves all fields of a rejected row",
  async (command) => {
    const folder = folderWith({ "in.csv": "id,qty,note\n1,5,a\n2,x,b\n" });
    await folder.flatdata(`${command} --types qty:number --rejects bad.csv in.csv`);
    expect(String(folder.read("bad.csv"))).toMatch(/^line,problem,id,qty,note\n3,".*",2,x,b\n$/);
  },
);
