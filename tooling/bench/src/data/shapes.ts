import { closeSync, openSync, writeSync } from "node:fs";

/** The three usual shapes, in the order in which they draw their random numbers. */
export const usualShapes = ["plain", "mixed", "quoted"] as const;
/** Inputs that leave a parser's fast path. None has a quoted field. */
export const worstShapes = ["one-byte", "non-ascii", "bare-quote"] as const;

export type Shape = (typeof usualShapes | typeof worstShapes)[number];
type Random = (below: number) => number;

/**
 * Writes a CSV file of about `megabytes` for each shape, to `pathOf(shape)`. The shapes share one seeded
 * sequence, so the same list and size always give the same bytes.
 */
export function writeShapes(
  names: readonly Shape[],
  megabytes: number,
  pathOf: (shape: Shape) => string,
): void {
  const shapes = rowMakers(seeded(12345));
  for (const name of names) {
    const row = shapes[name];
    const file = openSync(pathOf(name), "w");
    const end = name === "quoted" ? "\r\n" : "\n";
    const header = row(0).map((_, column) => `c${column}`);
    let size = writeSync(file, header.join(",") + end);
    for (let i = 1; size < megabytes * 1e6; ) {
      size += writeSync(file, Array.from({ length: 2000 }, () => row(i++).join(",") + end).join(""));
    }
    closeSync(file);
  }
}

function seeded(seed: number): Random {
  let state = seed;
  return (n) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return (state >>> 8) % n;
  };
}

const words =
  "north river market green station table window paper garden stone light harbour engine copper field".split(
    " ",
  );
const foreign = ["Zürich", "São Paulo", "Kraków", "東京", "Москва", "naïve", "café", "🙂"];
const nonAscii = ["東京", "大阪市", "Москва", "Αθήνα", "서울", "القاهرة", "दिल्ली", "🙂"];
const quoted = (text: string) => `"${text.replaceAll('"', '""')}"`;

function rowMakers(random: Random): Record<Shape, (i: number) => (string | number)[]> {
  const pick = (items: string[]) => items[random(items.length)] as string;
  const phrase = (n: number) => Array.from({ length: n }, () => pick(words)).join(" ");
  const day = () => `20${10 + random(15)}-0${1 + random(9)}-${10 + random(18)}`;
  const status = () => pick(["active", "closed", "paused"]);
  const place = () => (random(8) ? pick(words) : pick(foreign));
  const email = () => `${pick(words)}@example.org`;
  return {
    // Short ASCII fields, no quotes.
    plain: (i) => [
      i,
      day(),
      pick(words),
      status(),
      random(1e6) / 100,
      random(1000),
      phrase(2),
      pick(words),
      random(1e7),
      phrase(1),
      random(100),
      email(),
    ],
    // What a CRM exports: some quoted commas, a few doubled quotes, some non-ASCII text.
    mixed: (i) => [
      i,
      day(),
      place(),
      status(),
      random(1e6) / 100,
      random(3) ? phrase(2) : quoted(`${phrase(1)}, ${phrase(2)}`),
      phrase(3),
      random(20) ? phrase(2) : quoted(`the "${pick(words)}" one`),
      random(1e7),
      `https://example.org/${pick(words)}/${random(1e5)}`,
      random(100),
      email(),
    ],
    // Every field quoted, CRLF line ends, long text with line breaks inside.
    quoted: (i) =>
      [
        String(i),
        day(),
        phrase(2),
        status(),
        `${phrase(6)}, ${phrase(4)}${random(10) ? " " : "\r\n"}${phrase(5)}`,
        `{"k":"${pick(words)}"}`,
        String(random(1e6)),
        place(),
      ].map(quoted),
    "one-byte": () => Array.from({ length: 24 }, () => random(10)),
    "non-ascii": () => Array.from({ length: 12 }, () => pick(nonAscii)),
    "bare-quote": (i) => [
      i,
      day(),
      pick(words),
      status(),
      `${1 + random(48)}" ${pick(words)}`,
      phrase(3),
      random(1e7),
      email(),
    ],
  };
}
