import { describe, expect, test } from "vitest";
import { ParseError } from "../../src/index.js";
import {
  amountOf,
  booleanOf,
  dateOf,
  KIND_NUMBER,
  KIND_TEXT,
  kindOfText,
  valueFault,
} from "../../src/values.js";

const iso = (text, order) => {
  const time = dateOf(text, order);
  return Number.isNaN(time) ? "refused" : new Date(time).toISOString().replace(/(T00:00)?:00\.000Z$/, "");
};

describe("dates", () => {
  test.each([
    "2031/01/15",
    "2031.1.15",
    "2031-1-15",
    "2031-Jan-15",
    "2031年1月15日",
    "15 Jan 2031",
    "15-JAN-31",
    "15Jan2031",
    "15. January 2031",
    "Wed, 15th January 2031",
    "Jan 15, 2031",
    "Jan. 15 2031",
    "Wednesday, January 15th, 2031",
    "2031-01-15 UTC",
    "2031-01-15 00:00:00 UTC",
    "Wed, 15 Jan 2031 00:00:00 GMT",
    "2031-01-15 12:00 AM",
    "2031-01-15 00:53:28+00:53:28",
    "2031-01-15 00:00:00 +0000 UTC",
  ])("%s has one meaning", (text) => {
    for (const order of [undefined, "dmy", "mdy"]) expect(iso(text, order)).toBe("2031-01-15");
  });

  test.each([
    ["01.02.2031", "2031-02-01", "2031-01-02", "refused"],
    ["15.01.2031 9:05", "2031-01-15T09:05", "refused", "refused"],
    ["1/15/31 2:30 PM", "refused", "2031-01-15T14:30", "refused"],
    ["1/15/2031, 12:30:00\u202fPM", "refused", "2031-01-15T12:30", "refused"],
    ["01-02-03", "2003-02-01", "2003-01-02", "2001-02-03"],
    ["31/12/69", "1969-12-31", "refused", "refused"],
  ])("%s needs an order", (text, ...expected) => {
    expect([undefined, "dmy", "mdy", "ymd"].map((order) => iso(text, order))).toEqual([
      "refused",
      ...expected,
    ]);
  });

  test("what is nearly a date is refused", () => {
    const texts = [
      "31.04.2031",
      "29.02.2031",
      "1.2-2031",
      "1 2 2031",
      "1.2.203",
      "1.2.20310",
      "15 Janx 2031",
      "Jan 2031",
      "1.5",
      "2031/01",
      "2031-1",
      "Mayday 1, 2031",
      "1.2.2031 13:00 PM",
      "1.2.2031 10:00 CET",
      "1.2.2031x",
      "2031-01/15",
      "10.0.0.1",
    ];
    for (const text of texts) expect(iso(text, "dmy"), text).toBe("refused");
  });
});

describe("amounts", () => {
  test.each([
    ["$1,200.00", "1200.00", "$"],
    ["($30.00)", "-30.00", "$"],
    ["$(30.00)", "-30.00", "$"],
    ["-$5", "-5", "$"],
    ["$ -5", "-5", "$"],
    ["+$.50", "0.50", "$"],
    ["5.00-", "-5.00", ""],
    ["\u22125", "-5", ""],
    ["12.5%", "12.5", "%"],
    ["CHF 1'200", "1200", "CHF"],
    ["1\u202f200\u00a0€", "1200", "€"],
    ["₹12,34,567.5", "1234567.5", "₹"],
    ["Rs.500", "500", "Rs."],
    ["US$ 3", "3", "US$"],
    ["1e3", "1e3", ""],
    ["1,234,567 USD", "1234567", "USD"],
  ])("%s", (text, plain, unit) => expect(amountOf(text)).toEqual({ plain, unit }));

  test("with a decimal comma", () => {
    expect(amountOf("-1.814,74 €", ",")).toEqual({ plain: "-1814.74", unit: "€" });
    expect(amountOf("1.814,74-", ",")).toEqual({ plain: "-1814.74", unit: "" });
  });

  test("what is nearly an amount is refused", () => {
    const texts = [
      "$",
      "$-",
      "(5",
      "5)",
      "()5",
      "-5-",
      "(-5)",
      "5+",
      "$5€",
      "$5 USD",
      "$1,23",
      "$1,2345",
      "$1,234,56",
      "$1,234,56,789",
      "$0,123",
      "5 kg",
      "Room 12",
      "5.00 CR",
      "SKU123",
      "$5k",
      "1-2",
      "$1.2.3",
      "$ . 5",
      "5 %%",
      `$${"1".repeat(200)}`,
    ];
    for (const text of texts) expect(amountOf(text), text).toBeUndefined();
  });
});

test("Postgres's booleans, and the numbers of instruments", () => {
  expect(["t", "F", "y"].map(booleanOf)).toEqual([true, false, undefined]);
  expect(["+1.5E-03", "+1.5", "t"].map((text) => kindOfText(text))).toEqual([
    KIND_NUMBER,
    KIND_TEXT,
    KIND_TEXT,
  ]);
});

test.each([
  [{ text: "5.00-", type: "number" }, 'Use types: { a: "amount" } to read it.'],
  [{ text: "1.814,74 €", type: "number" }, 'Use types: { a: "amount" }, decimal: "," to read it.'],
  [{ text: "1,5 €", type: "amount" }, 'Use decimal: "," if the decimal mark is a comma.'],
  [{ text: "NA", type: "number" }, 'Use nulls: ["", "NA"] if it means no value.'],
  [{ text: "", type: "date", nulls: ["NA"] }, 'Use nulls: ["NA", ""] if it means no value.'],
  [{ text: "15.01.2031", type: "date" }, 'Use dates: "dmy" if the day comes first.'],
  [{ text: "1.5", type: "bigint" }, 'Use types: { a: "number" } to read fractions.'],
])("a refused value names what reads it: %o", (bad, advice) => {
  expect(ParseError.word(valueFault({ column: "a", ...bad }).advice)).toBe(advice);
});
