import { expect, test } from "vitest";
import { keepWhole } from "../../src/engine.js";
import { enumerate, pipe } from "../../src/index.js";
import * as op from "../../src/operators.js";

test("flatten leaves rows whole straight after a row reader, and only there", async () => {
  const reader = keepWhole(op.map((line) => line.split(",")));
  const rows = enumerate(["a,b"]).transform(reader);
  expect(await rows.flatten().collect()).toEqual([["a", "b"]]);
  expect(await pipe(["a,b"], reader, op.flatten(), op.collect())).toEqual([["a", "b"]]);
  for (const later of [rows.flatten(), rows.drop(0), rows.transform((source) => source)])
    expect(await later.flatten().collect()).toEqual(["a", "b"]);
});
