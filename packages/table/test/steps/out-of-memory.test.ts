import { expect, test } from "vitest";
import { readTable, writeTable } from "../../src/index.js";
import { folderWith } from "../folder.js";

/** Rows without end, each with a new key of 4 MB. */
function* longKeys() {
  const encoder = new TextEncoder();
  const filler = new Uint8Array(4 << 20).fill(0x78);
  yield encoder.encode("key,n\n");
  for (let id = 0; ; id++) yield* [filler, encoder.encode(`${id},1\n`)];
}

test("a step that runs out of memory says what to change, and the output file stays as it was", async () => {
  const folder = folderWith({ "out.csv": "old\n" });
  const table = readTable(longKeys(), { format: "csv", separator: "," }).aggregate(
    { n: "count()" },
    { by: "key" },
  );
  await expect(writeTable(table, folder.at("out.csv"))).rejects.toMatchObject({
    code: "out-of-memory",
    message: expect.stringMatching(/too many groups.*use filter/),
  });
  expect([folder.list(), folder.read("out.csv")]).toEqual([["out.csv"], "old\n"]);
});
