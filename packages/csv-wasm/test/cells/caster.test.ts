import { describe, expect, test } from "vitest";
import {
  Appender,
  Joiner,
  KeyCounter,
  LACKING,
  Reshaper,
  RowFilter,
  Sorter,
  Summarizer,
  toStrings,
} from "../../src/cells.js";
import { Caster } from "../../src/internal.js";
import { show, toRows } from "../marked-rows.js";

const cast = (type, texts, settings = {}, more = {}) => {
  const caster = new Caster([{ index: 1, key: "v", field: 2, type, ...more }], settings);
  const results = [];
  const rows = toRows(texts.map((text) => ["a", text, "z"]));
  for (const part of caster.push(rows, () => results.push("refused"))) {
    for (const [a, value, z] of show(part)) results.push(a + z === "az" ? value : "damaged");
  }
  caster.close();
  return results;
};

describe("Caster", () => {
  test("writes each number as String does", () => {
    let seed = 1;
    const next = (below) => {
      seed = (seed * 48271) % 2147483647;
      return seed % below;
    };
    const digits = (count) => Array.from({ length: count }, () => (next(3) ? next(10) : 0)).join("");
    const texts = ["0", "-0", "-0.0", "0.000001", "0.0000001", "1e21", "1e-400", ".5", "5.", " 7 ", "+1"];
    for (let count = 0; count < 30000; count++) {
      const fraction = next(4) ? `.${digits(1 + next(12))}` : "";
      texts.push(
        `${next(3) ? "" : "-"}${digits(1 + next(14))}${fraction}${next(9) ? "" : `e${next(50) - 25}`}`,
      );
    }
    expect(cast("number", texts)).toEqual(texts.map((text) => `#${Number(text)}`));
  });

  test("writes each date as toISOString does", () => {
    const times = Array.from(
      { length: 4001 },
      (_, step) => (step - 2000) * (step % 2 ? 4319876543211 : 987654321),
    );
    const texts = times.map((time) => new Date(time).toISOString());
    expect(cast("date", texts)).toEqual(texts.map((text) => `@${text}`));
  });

  test("reads the other types, nulls and tagged cells", () => {
    expect(cast("boolean", ["TRUE", "f", "?false", "", "∅", "…", "yes"]).join()).toBe(
      "?true,?false,?false,∅,∅,∅,refused",
    );
    expect(cast("boolean", ["t"], {}, { guessed: true })).toEqual(["refused"]);
    expect(cast("bigint", ["007", "-0", "#1.0", "1.0", "804184974949614241"]).join()).toBe(
      "&7,&0,&1,refused,&804184974949614241",
    );
    expect(cast("string", ["#1", "∅", " a"])).toEqual(["1", "", " a"]);
    expect(cast("number", ["1.200", "#1.200", "NA", ""], { decimal: ",", nulls: ["NA"] }).join()).toBe(
      "#1200,#1.2,∅,refused",
    );
    expect(cast("number", ["007", "1.50"], {}, { guessed: true })).toEqual(["refused", "#1.5"]);
    expect(cast("number", ["1.50", "804184974949614241"], { keepDigits: true })).toEqual([
      "#1.50",
      "#804184974949614241",
    ]);
    expect(cast("amount", ["5", "($1,200.50)", "€3", "$ 4-"]).join()).toBe("#5,#-1200.5,refused,#-4");
  });

  test("fills short rows up, and throws after the rows before a bad value", () => {
    const columns = [3, 0, 1].map((index) => ({ index, key: `c${index}`, field: index + 1, type: "number" }));
    const caster = new Caster(columns, {});
    const long = "0.30000000000000004";
    const parts = caster.push(toRows([[], [long], [long, "", "x", long, "y"], ["1", long], ["1", "x"]]));
    expect(show(parts.next().value).map(String)).toEqual([
      "∅,∅,,∅",
      `#${long},∅,,∅`,
      `#${long},∅,x,#${long},y`,
      `#1,#${long},,∅`,
    ]);
    expect(() => parts.next()).toThrow(
      'The value "x" in column "c1" is not a number at row 5, line 5, field 2.',
    );
  });
});

describe("tagged cells", () => {
  const rows = toRows([
    ["#10", "a"],
    ["∅", "b"],
    ["9", "c"],
    ["10", "d"],
    ["…", "e"],
    ["", "f", "∅"],
  ]);

  test("are compared without their tags, and copied with them", () => {
    for (const condition of [
      { comparison: "=", value: "10" },
      { comparison: ">", value: 9 },
      { test: (text) => text === "10" },
    ]) {
      const kept = new RowFilter([{ column: 0, ...condition }]).push(rows);
      expect(show(kept).map(String)).toEqual(["#10,a", "10,d"]);
      expect(kept.placeOf(1).row).toBe(4);
    }
    const sorter = new Sorter({ columns: [0], numeric: true, memory: 1e6 }, undefined);
    sorter.push(rows);
    expect(show([...sorter.next()][0]).map(([key]) => key)).toEqual(["9", "#10", "10", "∅", "…", ""]);
    expect(toStrings(rows.cells)[0]).toEqual(["10", "a"]);
    const summarizer = new Summarizer({ columns: [0], by: [] });
    summarizer.push(rows);
    expect([...summarizer.results()][0].summaries[0]).toMatchObject({ count: 3, empty: 3, sum: 29 });
    expect([...new Appender(2, ["x"]).push(rows)][0].placeOf(5).row).toBe(6);
    const [reshaped] = new Reshaper([LACKING, 0], 2, { lacking: "missing" }).push(rows);
    expect(show(reshaped)[0]).toEqual(["…", "#10"]);
  });

  test("are equal keys whatever their tags and normal form, and keep their first spelling", () => {
    const [composed, decomposed] = ["Zürich\ufffd", "Zu\u0308rich\ufffd"];
    const counter = new KeyCounter();
    counter.push(toRows([["a"], ["2"]]));
    counter.push(toRows([["#1"], ["1"], ["#2"], ["∅"], [""], [decomposed], [composed]]));
    const merged = new KeyCounter();
    merged.merge(counter.take());
    const [counts] = merged.commonest(Infinity, { tags: true });
    expect(show(counts).map(String)).toEqual(["2,#2", "#1,#2", "∅,#2", `${decomposed},#2`, "a,#1"]);

    const joiner = new Joiner({ width: 1, keys: [0] }, { width: 2, keys: [0] }, false);
    joiner.addRight(
      toRows([
        ["#1", "?true"],
        [composed, "x"],
      ]),
    );
    const [joined] = joiner.push(toRows([["0"], ["1"], [decomposed]]));
    expect(show(joined).map(String)).toEqual(["1,?true", `${decomposed},x`]);
    expect(joined.placeOf(1).row).toBe(3);
  });
});
