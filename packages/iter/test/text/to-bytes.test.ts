import { expect, test } from "vitest";
import * as root from "../../src/index.js";
import { enumerate } from "../../src/index.js";

test("lines that each follow an await are joined, and the last does not wait for more", async () => {
  const lines = Array.from({ length: 20_000 }, (_, n) => `${n}`);
  const expected = `${lines.join("\n")}\n`;
  const source = enumerate(lines).concat(root.interval(1e6));
  let [text, chunks] = ["", 0];
  for await (const chunk of source.map(async (line) => line).transform(root.toBytes)) {
    text += Buffer.from(chunk);
    chunks++;
    if (text.length >= expected.length) break;
  }
  expect(text).toBe(expected);
  expect(chunks).toBeLessThan(lines.length / 2);
});
