import { isUtf8 } from "node:buffer";
import fc from "fast-check";
import { expect, test } from "vitest";
import { CHUNK_SIZES, parseEvents, writeAll } from "../drive.js";

const edges = [
  0x41, 0x7f, 0x80, 0x8f, 0x90, 0x9f, 0xa0, 0xbf, 0xc0, 0xc1, 0xc2, 0xdf, 0xe0, 0xe1, 0xed, 0xef, 0xf0, 0xf1,
  0xf4, 0xf5, 0xfd, 0xfe, 0xff,
];

test("bytes are refused exactly where Node finds them invalid, at any offset in a vector", () => {
  const sequence = fc.array(fc.constantFrom(...edges), { minLength: 1, maxLength: 4 });
  fc.assert(
    fc.property(sequence, fc.nat(140), (bytes, offset) => {
      const field = Buffer.concat([Buffer.alloc(offset, "a"), Buffer.from(bytes), Buffer.alloc(70, "z")]);
      const events = parseEvents(Buffer.concat([Buffer.from("x,"), field, Buffer.from("\n")]));
      const fault = { code: "invalid-utf8", row: 1, line: 1, field: 2 };
      expect(events).toEqual([isUtf8(field) ? ["x", field.toString()] : fault]);
    }),
    { seed: 1, numRuns: 20_000 },
  );
});

test("every code point is decoded and encoded as itself", () => {
  const points = Array.from({ length: 0x110000 - 0x80 }, (_, index) => index + 0x80).filter(
    (point) => point >> 11 !== 0x1b,
  );
  const text = points.map((point) => String.fromCodePoint(point)).join("");
  expect(parseEvents(Buffer.from(text))[0][0] === text).toBe(true);
  expect(writeAll([[text]], "tsv").equals(Buffer.from(`${text}\n`))).toBe(true);
});

const utf16 = (text) => Buffer.from(text, "utf16le");
const bad = (code, row, field) => ({ code, row, line: row, field });

test.each([
  [
    "a character cut by the end",
    Buffer.from("a\nb,\xe6\x9d", "latin1"),
    {},
    [["a"], bad("invalid-utf8", 2, 2)],
  ],
  ["half a BOM", Buffer.of(0xef, 0xbb), {}, [bad("invalid-utf8", 1, 1)]],
  ["a BOM alone", Buffer.from("\ufeff"), {}, []],
  ["a second BOM, which is text", Buffer.from("\ufeff\ufeffa"), {}, [["\ufeffa"]]],
  ["a BOM against the option", Buffer.from("\ufeffé"), { encoding: "latin1" }, [["é"]]],
  ["UTF-16BE", utf16("\ufeffa,🙂\ufffd\r\n").swap16(), {}, [["a", "🙂\ufffd"]]],
  ["UTF-16 by option", utf16("a,é"), { encoding: "utf-16le" }, [["a", "é"]]],
  ["a lone surrogate", utf16("\ufeffa\nb,\ud83dx"), {}, [["a"], bad("invalid-encoding", 2, 2)]],
  ["an odd byte of UTF-16", utf16("\ufeffa\nbc").subarray(0, -1), {}, [["a"], bad("invalid-encoding", 2, 1)]],
  ["Shift JIS", Buffer.from("938c8b9e2c955c", "hex"), { encoding: "shift_jis" }, [["東京", "表"]]],
  [
    "cut Shift JIS",
    Buffer.from("610a93", "hex"),
    { encoding: "shift_jis" },
    [["a"], bad("invalid-encoding", 2, 1)],
  ],
])("%s", (_, bytes, options, expected) => {
  for (const size of CHUNK_SIZES) expect(parseEvents(bytes, { ...options, size })).toEqual(expected);
});
