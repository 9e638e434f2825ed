import { expect, test } from "vitest";
import { expectQuiet, flatdata, folderWith } from "./binary.js";

test.each([
  ["--semi", "k,a\n2,y\n"],
  ["--full", "k,a,b\n1,x,\n2,y,p\n3,,q\n"],
])("join %s chooses its rows", async (flag, output) => {
  const folder = folderWith({ "left.csv": "k,a\n1,x\n2,y\n", "right.csv": "k,b\n2,p\n3,q\n" });
  expectQuiet(await folder.flatdata(`join ${flag} k left.csv right.csv`), output);
});

test("--skip-empty-rows leaves out the rows that hold only separators", async () => {
  expect((await flatdata("cat --skip-empty-rows", "a,b\n1,2\n,\n3,4\n,\n")).stdout).toBe("a,b\n1,2\n3,4\n");
});
