import { execFileSync } from "node:child_process";
import { existsSync, readdirSync } from "node:fs";
import { dirname } from "node:path";
import zlib from "node:zlib";
import { expect, test } from "vitest";
import { readTable, writeTable } from "../../src/index.js";
import { fileWith, outcomeOf, readEveryWay } from "../table/support.js";

const zstd = (input, ...flags) => execFileSync("zstd", ["-cq", ...flags], { input, maxBuffer: 1 << 26 });
const rows = Array.from({ length: 40_000 }, (_, id) => ({ id: String(id), n: String((id * 7919) % 1009) }));
const text = `id,n\n${rows.map(({ id, n }) => `${id},${n}\n`).join("")}`;
const canWrite = "createZstdCompress" in zlib;

test.each([[[]], [["--no-check"]], [["-19"]]])("a file of several blocks, made with %j", async (flags) => {
  expect(await readTable(fileWith("a.csv.zst", zstd(text, ...flags))).toArray()).toEqual(rows);
});

test("frames follow each other, also empty and skipped ones, however they are cut", async () => {
  const skipped = Buffer.from([0x50, 0x2a, 0x4d, 0x18, 2, 0, 0, 0, 9, 9]);
  const frames = [skipped, zstd("a,b\n1,"), zstd(""), skipped, zstd("2\n", "--no-check")];
  expect(await readEveryWay(Buffer.concat(frames))).toMatchObject({
    items: [{ a: "1", b: "2" }],
    error: undefined,
  });
});

test("the checksum holds for every length of the last stripe", async () => {
  for (let length = 1; length < 70; length += 3) {
    const a = "xyz".repeat(30).slice(0, length);
    expect(await readTable(zstd(`a\n${a}`)).toArray()).toEqual([{ a }]);
  }
});

test("no cut and no changed byte passes in silence", async () => {
  const sound = zstd("name,city\nAda,London\nAlan,Wilmslow\n");
  for (let at = 4; at < sound.length; at++) {
    expect((await outcomeOf(sound.subarray(0, at))).error?.code, `cut at ${at}`).toBe("cut-archive");
    // The byte of the window's size is only a hint.
    const changed = sound.map((byte, index) => (index === at ? byte ^ 4 : byte));
    if (at !== 5) expect((await outcomeOf(changed)).error?.code, `byte ${at}`).toMatch(/-archive$/);
  }
  const { error } = await outcomeOf(fileWith("a.zst", Buffer.concat([sound, Buffer.from("more")])));
  expect(error.message).toMatch(/a\.zst: The zstd data is damaged/);
});

test.runIf(canWrite)("writeTable makes what zstd unpacks", async () => {
  const path = fileWith("out.csv.zst");
  await writeTable(rows, path, { crlf: false });
  expect(execFileSync("zstd", ["-dc", path], { encoding: "utf8" })).toBe(text);
});

test.runIf(!canWrite)("writeTable says that the runtime has no zstd, and leaves nothing", async () => {
  const path = fileWith("out.csv.zst");
  await expect(writeTable(rows, path)).rejects.toThrow(/cannot compress with zstd/);
  expect([existsSync(path), readdirSync(dirname(path))]).toEqual([false, []]);
});
