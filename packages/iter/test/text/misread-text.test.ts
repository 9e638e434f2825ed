import { gzipSync } from "node:zlib";
import { afterEach, expect, test, vi } from "vitest";
import { decodeText, enumerate, gunzip } from "../../src/index.js";
import { chunksOf, drain, utf8 } from "../support/sources.js";

afterEach(() => vi.restoreAllMocks());

test("lines warns once of the record format, and not of other text with its separators", async () => {
  const warn = vi.spyOn(process, "emitWarning").mockImplementation(() => {});
  await enumerate(['\x1e{"a":1}\n\x1e{"a":2}\n', "a\x1fb"]).lines.count();
  await enumerate(["a\x1eb\x1e"]).split("\x1e").count();
  expect(warn).not.toHaveBeenCalled();
  expect(await enumerate(chunksOf(utf8("a\x1fb\x1ec\x1fd\x1e"), 3)).lines.count()).toBe(1);
  expect(warn.mock.calls).toEqual([[expect.stringContaining("fromRecordToRows")]]);
});

test.each([
  ["euc-kr", [0xb0, 0xa1], "가", [0x8c, 0x63], "똠"],
  ["euc-kr", [0xb0, 0xa1], "가", [0xa1, 0x41], "좥"],
  ["big5", [0xa4, 0x40], "一", [0x87, 0x40], "䏰"],
])(
  "%s is decoded rightly or refused, never garbled",
  async (encoding, common, commonText, rare, rareText) => {
    const decode = (bytes, size, fatal) =>
      drain(decodeText({ encoding, fatal })(chunksOf(Uint8Array.from(bytes), size)));
    for (const size of [1, 9]) {
      expect((await decode(common, size)).items.join("")).toBe(commonText);
      const { items, error } = await decode(rare, size);
      expect(error?.message ?? items.join("")).toMatch(new RegExp(`^${rareText}$|iconv -f`));
      expect((await decode(rare, size, false)).items.join("")).toMatch(new RegExp(`^[${rareText}\ufffd]`));
    }
  },
);

test.each([1, 3, 999])(
  "gzip that is read as text in chunks of %i is named, and the advice works",
  async (size) => {
    const zipped = enumerate(chunksOf(gzipSync("a\nb\n"), size));
    for (const reading of [() => zipped.lines.count(), () => zipped.text(), () => zipped.split(",").count()])
      await expect(reading()).rejects.toThrow(
        "compressed with gzip. Put transform(gunzip) before this step.",
      );
    expect(await zipped.transform(gunzip).lines.collect()).toEqual(["a", "b"]);
  },
);

test("other compressions are named too, and text that only starts like one is read", async () => {
  await expect(enumerate([Uint8Array.of(0x28, 0xb5, 0x2f, 0xfd, 0)]).text()).rejects.toThrow("with zstd");
  expect(await enumerate([utf8("BZh")]).text()).toBe("BZh");
});
