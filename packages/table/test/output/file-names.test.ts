import fc from "fast-check";
import { expect, test } from "vitest";
import { FileNames } from "../../src/output/file-names.js";

test("names are safe, and distinct where case and Unicode forms are not", () => {
  const parts = [
    "a",
    "A",
    "é",
    "e\u0301",
    "ß",
    "SS",
    ".",
    " ",
    "/",
    "\\",
    "-",
    "%2F",
    "~",
    "\0",
    ":",
    "nul",
    "_empty",
    "\u200d",
    "東".repeat(90),
  ];
  const value = fc.array(fc.constantFrom(...parts), { maxLength: 3 }).map((chosen) => chosen.join(""));
  fc.assert(
    fc.property(fc.uniqueArray(value, { maxLength: 200, size: "max" }), (values) => {
      const names = new FileNames("csv");
      const given = values.map((each) => names.add(each));
      expect(new Set(given.map((name) => name.normalize("NFD").toUpperCase())).size).toBe(values.length);
      expect(
        given.filter((name) => /[/\\:\0\u200d]|^[-. ]|^nul *\./i.test(name) || Buffer.byteLength(name) > 200),
      ).toEqual([]);
    }),
    { seed: 16, numRuns: 40 },
  );
});
