import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { ParseError } from "../../src/index.js";
import {
  bigintOf,
  booleanOf,
  dateOf,
  KIND_BOOLEAN,
  KIND_NUMBER,
  KIND_TEXT,
  kindOfText,
  numberOf,
  valueFault,
} from "../../src/values.js";

const runs = { seed: 11, numRuns: Number(process.env.FUZZ_RUNS ?? 3000) };
const digits = (minLength, maxLength) =>
  fc.string({ unit: fc.constantFrom(..."0001234567899"), minLength, maxLength, size: "max" });
const finite = fc
  .oneof(
    fc.double(),
    fc.bigInt(0n, 2n ** 64n - 1n).map((bits) => new Float64Array(BigUint64Array.of(bits).buffer)[0]),
  )
  .filter(Number.isFinite);

function expectedNumber(text) {
  if (!/^\s*[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?\s*$/i.test(text)) return Number.NaN;
  const value = Number(text);
  if (!Number.isFinite(value)) return Number.NaN;
  return /[.e]/i.test(text) || BigInt(text) === BigInt(value) ? value : Number.NaN;
}

describe("numbers", () => {
  const agrees = (text) => Object.is(numberOf(text), expectedNumber(text));

  test("any digits and exponent give what Number gives", () => {
    const exponent = fc.oneof(fc.integer({ min: -25, max: 25 }), fc.integer({ min: -360, max: 330 }));
    const text = fc
      .tuple(
        fc.constantFrom("", "-", "+", " "),
        digits(0, 22),
        fc.option(digits(0, 25), { freq: 3 }),
        fc.option(exponent, { freq: 2 }),
      )
      .map(
        ([sign, whole, part, power]) =>
          `${sign}${whole}${part === null ? "" : `.${part}`}${power === null ? "" : `e${power}`}`,
      );
    fc.assert(fc.property(text, agrees), runs);
  });

  test("what is nearly a number is refused", () => {
    fc.assert(fc.property(fc.string({ unit: fc.constantFrom(..."0159..eE+- \t,x_/:") }), agrees), runs);
    for (const text of [
      "",
      " ",
      "0x10",
      "1,5",
      "Infinity",
      "NaN",
      "1e999",
      "9007199254740993",
      "1 000",
      "１",
    ])
      expect(numberOf(text), text).toBeNaN();
  });

  test("a tie between two doubles, and its neighbours, round as Number rounds them", () => {
    const power = fc.oneof(fc.integer({ min: -1075, max: 970 }), fc.constant(-1075));
    fc.assert(
      fc.property(fc.bigInt(0n, 2n ** 53n - 1n), power, fc.bigInt(-1n, 1n), (mantissa, exponent, nudge) => {
        const scaled = (2n * mantissa + 1n) * (exponent < 0 ? 5n : 2n) ** BigInt(Math.abs(exponent));
        return agrees(`${scaled * 10n ** 60n + nudge}e${Math.min(exponent, 0) - 60}`);
      }),
      runs,
    );
  });

  test("the edges of the range", () => {
    const long = "0".repeat(5000);
    for (const text of [
      ...["5e-324", "2.4703282292062327e-324", "2.4703282292062328e-324", "2.2250738585072011e-308", "-0"],
      ...["1.7976931348623158e308", "1.7976931348623159e308", "9007199254740992", "0e99999999999999999999"],
      ...[`0.${long}1e5001`, `1${long}e-5000`, `${"9".repeat(900)}e-1224`, "1e-99999999999999999999"],
    ])
      expect(numberOf(text), text).toBe(expectedNumber(text));
  });

  test("with a decimal mark, digits may be grouped in threes", () => {
    for (const [locale, mark] of Object.entries({
      "en-US": ".",
      "de-DE": ",",
      "fr-FR": ",",
      "de-CH": ".",
      pl: ",",
    })) {
      const format = new Intl.NumberFormat(locale, { maximumFractionDigits: 3 });
      const value = fc.integer({ min: -1e14, max: 1e14 }).map((count) => count / 1000);
      fc.assert(
        fc.property(value, (x) => numberOf(format.format(x), mark) === x),
        { ...runs, numRuns: 300 },
      );
    }
    for (const text of [
      "1.5",
      "1.23",
      "1.2345",
      "1234.567",
      "0.123",
      "1.234 567",
      ".123",
      "1,234.567",
      "1.234.",
    ])
      expect(numberOf(text, ","), text).toBeNaN();
  });

  test("integers of any size are bigints", () => {
    fc.assert(
      fc.property(fc.bigInt(), (value) => bigintOf(` ${value} `) === value),
      runs,
    );
    expect(bigintOf("+0012345678901234567890")).toBe(12345678901234567890n);
    expect(bigintOf("-12.345.678.901.234.567.890", ",")).toBe(-12345678901234567890n);
    expect(["", "1.0", "1e3", "0x10", "-"].map((text) => bigintOf(text))).toEqual(Array(5).fill(undefined));
  });
});

test("booleans are true and false in any letter case", () => {
  expect(["true", " TRUE", "False ", "fAlSe"].map(booleanOf)).toEqual([true, true, false, false]);
  expect(["", "1", "yes", "tru", "truee", "fals", "falsy"].map(booleanOf)).toEqual(Array(7).fill(undefined));
});

describe("dates", () => {
  test("every Date comes back from its text", () => {
    const comesBack = (date) => dateOf(date.toISOString()) === date.getTime();
    fc.assert(fc.property(fc.date({ noInvalidDate: true }), comesBack), runs);
  });

  test.each([
    ["2024-02", "2024-02-01T00:00Z"],
    [" 2000-02-29 ", "2000-02-29T00:00Z"],
    ["0001-01-01", "0001-01-01T00:00Z"],
    ["2024-02-29 13:45", "2024-02-29T13:45Z"],
    ["20240229T134507Z", "2024-02-29T13:45:07Z"],
    ["2024-02-29t13:45:07,123999z", "2024-02-29T13:45:07.123Z"],
    ["2024-02-29 13:45:07.5+02", "2024-02-29T11:45:07.500Z"],
    ["2024-02-29 13:45:07 -0330", "2024-02-29T17:15:07Z"],
    ["2024-12-31T24:00:00", "2025-01-01T00:00Z"],
  ])("%s", (text, iso) => expect(dateOf(text)).toBe(Date.parse(iso)));

  test("a day or time that does not exist is refused", () => {
    for (const text of [
      ...["2024-02-31", "1900-02-29", "2024-04-31", "2024-13-01", "2024-00-10", "2024-01-00", "2024"],
      ...[
        "01/02/2024",
        "2024-01-05T",
        "2024-01-05T25:00",
        "2024-01-05T24:01",
        "2024-01-05T10:60",
        "202401",
        "",
      ],
      ...["2024-01-05T10:00:00.", "2024-01-05T10:00+2", "2024-01-05T10:00Zx", "+275760-09-14", "2024-0105"],
    ])
      expect(dateOf(text), text).toBeNaN();
  });
});

describe("auto", () => {
  test("takes every double as programs write it", () => {
    const isNumber = (text) => kindOfText(text) === KIND_NUMBER;
    fc.assert(
      fc.property(finite, (x) => isNumber(x.toExponential())),
      runs,
    );
    expect([0.1, 47.608013, 1e-7 / 3].every((x) => isNumber(x.toPrecision(17)))).toBe(true);
    for (let power = -1074; power < 1024; power++) expect(isNumber((2 ** power).toExponential())).toBe(true);
  });

  test.each([
    [
      KIND_NUMBER,
      ["0", "-0.5", "1.50", " 7 ", "1e5", "15e-3", "9007199254740991", "1.500000000000000000000"],
    ],
    [KIND_BOOLEAN, ["true", "FALSE"]],
    [
      KIND_TEXT,
      ["00501", "-01", "+442071234567", "9007199254740992", "12E3", "0E8", "1e999", "1e-999", "NaN"],
    ],
    [KIND_TEXT, ["0.12345678901234567", "1234567890123456.7", "3.14159265358979323846", "1.234e-323"]],
    [0, ["", "  "]],
  ])("kind %i: %j", (kind, texts) =>
    expect(texts.map((text) => kindOfText(text))).toEqual(texts.map(() => kind)),
  );
});

test("a fault's advice fits the value", () => {
  const advice = (text) => ParseError.word(valueFault({ text, column: "a", type: "number" }).advice);
  expect(advice("1,5")).toBe('Use decimal: "," if the decimal mark is a comma.');
  expect(advice("1,500")).toMatch(/",".* or .*"\."/);
  expect(advice("9007199254740993")).toMatch(/bigint/);
  expect(advice("n/a")).toMatch(/nulls/);
  expect(valueFault({ text: "\x1b\x9b", column: "a", type: "date" }).problem).toContain("\\u001b\\u009b");
});
