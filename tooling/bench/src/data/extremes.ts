// Tables that are extreme in one way, each in a size `n`. They come in pieces, so that the harness stays small.

/** The extension of a file, and its text in pieces. */
export type Extreme = readonly [extension: string, pieces: (n: number) => Iterable<string>];

export const extremes = {
  /** `n` names, and short rows. */
  "many-names": ["csv", (n) => [names(n), "1\n".repeat(5000)]],
  "empty-names": ["csv", (n) => [",".repeat(n - 1), "\n1\n"]],
  /** Ten rows of `n` columns of text. */
  wide: ["csv", (n) => [names(n), ...Array<string>(10).fill(`${"x,".repeat(n - 1)}x\n`)]],
  nested: ["jsonl", (n) => ['{"a":'.repeat(n), "1", "}".repeat(n), "\n"]],
  /** `n` rows of 10 MB. */
  "long-rows": ["csv", (n) => rows("key,text\n", n, (row) => `${(row * 37) % 101},${"x".repeat(1e7)}\n`)],
  /** `n` rows, each with a key of its own. */
  "many-keys": ["csv", (n) => rows("key,n\n", n, (row) => `k${(row * 7919) % n},${row % 100}\n`)],
  "bad-rows": ["csv", (n) => rows("a,b\n1,2\n", n, () => "1,2,3\n")],
  "cr-ends": ["csv", (n) => rows("a,b,c\r", n, (row) => `${row},some ordinary text in a field,${row % 7}\r`)],
} satisfies Record<string, Extreme>;

function names(count: number): string {
  return `${Array.from({ length: count }, (_, index) => `c${index}`).join(",")}\n`;
}

function* rows(header: string, count: number, rowAt: (index: number) => string): Generator<string> {
  let piece = header;
  for (let index = 0; index < count; index++) {
    piece += rowAt(index);
    if (piece.length < 1 << 20) continue;
    yield piece;
    piece = "";
  }
  yield piece;
}
