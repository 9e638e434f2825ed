import { expect, test } from "vitest";
import { readRuns } from "../../../src/formats/parquet/runs.js";
import { seededIntegers } from "../../support/format-files.js";

test("packed values of every width come back", () => {
  const random = seededIntegers(1);
  for (let width = 1; width <= 31; width++) {
    const values = Array.from({ length: 21 }, () => random(2 ** width));
    const bits = values.reduce((all, value, at) => all | (BigInt(value) << BigInt(at * width)), 0n);
    const packed = Array.from({ length: width * 3 }, (_, at) => Number((bits >> BigInt(at * 8)) & 255n));
    const output = new Int32Array(values.length);
    expect(readRuns(Uint8Array.of(3 * 2 + 1, ...packed), width, output)).toBe(Math.max(...values));
    expect([...output]).toEqual(values);
  }
});

test("runs that end too early are refused", () => {
  expect(() => readRuns(Uint8Array.of(2 * 2, 1), 1, new Int32Array(3))).toThrow("more runs");
  expect(() => readRuns(Uint8Array.of(1 * 2 + 1, 1), 4, new Int32Array(8))).toThrow("a whole run");
});
