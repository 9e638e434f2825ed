import { expect, test } from "vitest";
import { givesLines } from "../../src/engine.js";
import { enumerate } from "../../src/index.js";
import * as op from "../../src/operators.js";

const text = () => enumerate(["a\nb\n"]);

function seenByStep(source) {
  let seen;
  source.transform((input) => {
    seen = givesLines(input);
    return input;
  });
  return seen;
}

test("a step can tell that it is given lines, also behind steps that only pick or delay them", () => {
  const sources = [
    text().lines,
    text().split("\r\n"),
    text().transform(op.toLines),
    text().lines.filter(Boolean).drop().dropWhile(Boolean).take(5).slice(1).distinct().tap(String),
    text().lines.timeout(5).withSignal(new AbortController().signal).cache().tee()[1],
    enumerate(op.pipe(text(), op.toLines, op.drop())),
  ];
  expect(sources.map(seenByStep)).toEqual(sources.map(() => true));
});

test("nothing is claimed of other items", () => {
  const sources = [
    text(),
    text().split(";"),
    text().lines.map((line) => `${line}\n`),
    text().lines.transform(op.toBytes),
  ];
  expect(sources.map(seenByStep)).toEqual(sources.map(() => false));
});
