import fc from "fast-check";
import { expect, test } from "vitest";
import { sniff } from "../../src/sniff/sniff.js";
import { withSniffing } from "../../src/sniff/with-sniffing.js";

/** Feeds bytes through one reused buffer, and records what the inner decoder is given. */
function feed(bytes, size, { known = {}, end = true } = {}) {
  const seen = { dialect: undefined, bytes: [] };
  const decoder = withSniffing(known, (dialect) => {
    seen.dialect = dialect;
    return { write: (chunk) => [Array.from(chunk)], end: () => [] };
  });
  const keep = (batches) => {
    for (const batch of batches) seen.bytes = seen.bytes.concat(batch);
  };
  const buffer = new Uint8Array(size);
  for (let at = 0; at < bytes.length; at += size) {
    const piece = bytes.subarray(at, at + size);
    buffer.set(piece);
    keep(decoder.write(buffer.subarray(0, piece.length)));
  }
  if (end) keep(decoder.end());
  return seen;
}

test("every byte is replayed, and the dialect is that of sniff, wherever chunks are cut", () => {
  const piece = fc.constantFrom(
    "a",
    "B c",
    "1",
    "é",
    ",",
    ";",
    "\t",
    '"',
    "'",
    "\n",
    "\r\n",
    "\r",
    "a,b\n",
    "1;2\n",
  );
  const text = fc.array(piece, { size: "medium" }).map((pieces) => pieces.join(""));
  fc.assert(
    fc.property(
      text,
      fc.constantFrom("utf8", "utf16le"),
      fc.integer({ min: 1, max: 9 }),
      (text, encoding, size) => {
        const bytes = Buffer.from(`\ufeff${text}`, encoding);
        expect(feed(bytes, size)).toEqual({ dialect: sniff(bytes), bytes: [...bytes] });
      },
    ),
    { seed: 3, numRuns: 1000 },
  );
});

test.each([
  ["a,b\n1,2\n"],
  ["name,city\r\nAl,Bath\r"],
  ["Name,Age\nAl,3\n"],
  ["Name;City;Land\nAl;Bath;UK\n"],
  ["kg;eur\n1,5;2,25\n"],
  ["Report\nkg;eur\n1,5;2,25\n"],
  ["n\n1\n"],
  ["name\n".repeat(16)],
  ["Name;City\nAl;Bath\n", { skipLines: 0 }],
  ["a\n", { separator: ",", skipLines: 0 }],
])("a live source is not held back after %j", (text, known = {}) => {
  expect(feed(Buffer.from(text), 1, { known, end: false }).bytes).toHaveLength(text.length);
});

test.each(["a,b\n", "Report\nOf sales\n", "Account;Giro\nBalance;12\n"])(
  "%j leaves doubt, and waits",
  (text) => {
    expect(feed(Buffer.from(text), 1, { end: false }).dialect).toBeUndefined();
  },
);

test("what is held back is bounded in lines and in bytes", () => {
  expect(feed(Buffer.from("a;b,c\nd\n".repeat(64)), 7, { end: false }).dialect).toBeDefined();
  expect(feed(Buffer.alloc(2 ** 20, '"a'), 2 ** 16, { end: false }).dialect).toBeDefined();
});

test("invalid UTF-8 is left for the decoder to refuse", () => {
  expect(feed(Buffer.from("caf\xe9;n\n1;2\n", "latin1"), 4).dialect).toMatchObject({
    separator: ";",
    encoding: "utf-8",
  });
});

test("closing reaches the decoder", () => {
  let closed = 0;
  const decoder = withSniffing({}, () => ({ write: () => [], end: () => [], close: () => closed++ }));
  decoder.write(Buffer.from("a,b\n1,2\n"));
  decoder.close();
  expect(closed).toBe(1);
});
