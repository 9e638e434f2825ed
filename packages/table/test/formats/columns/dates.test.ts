import { expect, test } from "vitest";
import { DAY_MS, dateText } from "../../../src/formats/columns/dates.js";
import { seededIntegers } from "../../support/format-files.js";

test("days are spelled as a Date spells them", () => {
  const random = seededIntegers(2);
  const days = Array.from({ length: 4000 }, (_, at) => (at < 2000 ? at - 26_500 : random(2e8) - 1e8));
  expect(days.map(dateText)).toEqual(days.map((day) => new Date(day * DAY_MS).toISOString().split("T")[0]));
});
