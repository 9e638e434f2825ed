import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { readTable } from "../../src/index.js";
import { openTable, sourceOf } from "../../src/table.js";
import { fileWith, outcomeOf, readEveryWay } from "../table/support.js";

function zip(files, ...flags) {
  const path = fileWith("a.zip");
  const cwd = join(dirname(path), "content");
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(cwd, name)), { recursive: true });
    writeFileSync(join(cwd, name), content);
  }
  execFileSync("zip", ["-qr", ...flags, path, "."], { cwd });
  return path;
}

const long = `id,note\n${Array.from({ length: 20_000 }, (_, id) => `${id},row ${id}\n`).join("")}`;

test.each([[[]], [["-0"]], [["-fz"]], [["-fd"]]])(
  "an archive made with %j, from any source",
  async (flags) => {
    const path = zip({ "a.csv": long }, ...flags);
    const bytes = readFileSync(path);
    for (const source of [path, bytes, new Blob([bytes]), new Response(bytes)])
      expect(
        await readTable(source)
          .toArray()
          .then((rows) => [rows.length, rows.at(-1).id]),
      ).toEqual([20_000, "19999"]);
  },
);

test("the entry's name gives the format, and clutter and documents are passed over", async () => {
  const files = {
    "d/a.tsv": 'a\tb\n"x\ty\n',
    "__MACOSX/d/._a.tsv": "x",
    ".DS_Store": "x",
    "README.txt": "x",
  };
  const { items, error } = await readEveryWay(readFileSync(zip(files)));
  expect([items, error]).toEqual([[{ a: '"x', b: "y" }], undefined]);
});

test("JSON in an archive is read twice for its keys", async () => {
  const table = await openTable(sourceOf(readFileSync(zip({ "a.jsonl": '{"a":1}\n{"b":2}\n' }))));
  await table.close();
  expect(table).toMatchObject({ keys: ["a", "b"], isPlain: false, hasOtherValues: false });
});

test.each([
  [{ "a.csv": "a\n", "b.txt": "b\n" }, [], /2 files that may be tables.*"a\.csv"/],
  [{ "a.pdf": "x" }, [], /no table/],
  [{ "xl/workbook.xml": "x" }, [], /xlsx.*procflow\/table/],
  [{ "a.parquet": "PAR1\x15\0" }, [], /Parquet file inside a zip archive/],
  [{ "a.csv": long }, ["-P", "secret"], /password/],
  [{ "a.csv": long }, ["-Z", "bzip2"], /method 12/],
])("refusal %#", async (files, flags, message) => {
  const { error } = await outcomeOf(zip(files, ...flags));
  expect(error.message).toMatch(message);
  expect(error.file).toMatch(/a\.zip$/);
});

test("an archive that is cut, changed or larger than it states is refused", async () => {
  const sound = readFileSync(zip({ "a.csv": long }, "-0"));
  expect((await outcomeOf(sound.subarray(0, -30))).error.code).toBe("cut-archive");
  expect((await outcomeOf(Buffer.from(sound).fill("7", 5000, 5001))).error.code).toBe("damaged-archive");
  const lying = readFileSync(zip({ "a.csv": long }));
  lying.writeUInt32LE(100, lying.lastIndexOf("PK\x01\x02") + 24);
  expect(await outcomeOf(lying)).toMatchObject({
    items: [],
    error: { message: expect.stringMatching(/past its stated 100/) },
  });
});
