import { execFileSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { dirname } from "node:path";
import { expect, test } from "vitest";
import { writeTable } from "../../src/index.js";
import { fileWith, readEveryWay } from "../table/support.js";

test.each([
  ["ARROW1\0\0\xff\xff", "Arrow"],
  ["\xff\xff\xff\xff\x10\x01", "Arrow stream"],
  ["ORC\x11\0\0\n", "ORC"],
  ["ORC\n\x06\n", "ORC"],
  ["Obj\x01\x04", "Avro"],
  ["7z\xbc\xaf\x27\x1c\0", "7z"],
  ["Rar!\x1a\x07\x01", "rar"],
  ["\x04\x22\x4d\x18d", "lz4"],
  ["%PDF-1.7\n", "PDF"],
  ["\x89PNG\r\n", "PNG"],
  ["\xff\xd8\xff\xe0", "JPEG"],
  ["RIFF\x10\0\0\0WEBPVP8 ", "WebP"],
  ["PAR1\x15\x04", "Parquet file.*procflow/table"],
])("%j is refused by its name", async (start, name) => {
  const { error } = await readEveryWay(Buffer.from(start, "latin1"));
  expect(error).toMatchObject({ code: "wrong-format", message: expect.stringMatching(name) });
});

test.each([
  ["-c", "found a tar archive at"],
  ["-cz", "a tar archive inside gzip data"],
])("tar %s is refused", async (flags, message) => {
  const archive = execFileSync("tar", [flags, "a.csv"], { cwd: dirname(fileWith("a.csv", "a,b\n1,2\n")) });
  expect((await readEveryWay(archive)).error.message).toContain(message);
});

test.each(["ORC", "Obj", "RIFF", "PK", "x".repeat(300)])("a column named %s is a column", async (name) => {
  expect((await readEveryWay(`${name}\n1\n2\n`)).items).toEqual([{ [name]: "1" }, { [name]: "2" }]);
});

test.each(["a.parquet", "a.xlsx", "a.csv.zip", "a.csv.xz"])(
  "%s is not written as plain text",
  async (name) => {
    const path = fileWith(name);
    await expect(writeTable([{ a: 1 }], path)).rejects.toMatchObject({ code: "unwritable-format" });
    expect(readdirSync(dirname(path))).toEqual([]);
  },
);
