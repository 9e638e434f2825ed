import fc from "fast-check";
import { expect, test } from "vitest";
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
  WideRowError,
} from "../../src/cells.js";

const runs = { seed: 16, numRuns: 150 };

const words = [
  "",
  "a",
  "A",
  "ab",
  "a\0",
  "é",
  "\uffff",
  "🙂",
  "1234567",
  "12345678",
  "x".repeat(15),
  "x".repeat(16),
];
const numbers = ["0", "-0", "1", "1.0", "-1", "2.50", "10", "1e3", " 7 ", "-0.001", "0.1", "123456789012.5"];
const text = fc.array(fc.constantFrom(...words), { maxLength: 3 }).map((parts) => parts.join(""));
const field = fc.oneof(text, fc.constantFrom(...numbers));
const tableOf = (value, maxLength = 120) =>
  fc.array(fc.array(value, { minLength: 1, maxLength: 3 }), { maxLength, size: "max" });
const column = fc.nat(2);
const columns = fc.array(column, { minLength: 1, maxLength: 3 });
const step = fc.integer({ min: 1, max: 60 });

/** Rows as batches of `size`, numbered from 1. */
function* batchesOf(rows, size = Infinity) {
  for (let first = 0; first < rows.length; first += size) {
    const part = rows.slice(first, first + size);
    const bytes = part.flatMap((row) =>
      row.flatMap((value, at) => [Buffer.from(value), Buffer.of(at === row.length - 1 ? 0xff : 0xfe)]),
    );
    const placeOf = (index) => ({ row: first + index + 1, line: first + index + 1 });
    yield { cells: Buffer.concat(bytes), rowCount: part.length, placeOf };
  }
}

function rowsOf(results) {
  const rows = [];
  for (const { cells, rowCount } of results) {
    const part = toStrings(cells);
    expect(part.length).toBe(rowCount);
    for (const row of part) rows.push(row);
  }
  return rows;
}

function through(step, rows, size?) {
  const results = [...batchesOf(rows, size)].flatMap((batch) => rowsOf(step.push(batch)));
  step.close();
  return results;
}

const pick = (row, list) => list.map((index) => row[index] ?? "");
const byCodePoint = (a, b) => Buffer.compare(Buffer.from(a), Buffer.from(b));
function toNumber(value, takesLong) {
  if (!takesLong && /^\d+$/.test(value) && BigInt(value) !== BigInt(Number(value))) return Number.NaN;
  return /^ *-?\d+(\.\d+)?(e-?\d+)? *$/.test(value) ? Number(value) : Number.NaN;
}
const isMisfit = (value, takesLong) => value !== "" && Number.isNaN(toNumber(value, takesLong));
const groupsOf = (rows, list) => {
  const groups = new Map();
  for (const row of rows) {
    const key = JSON.stringify(pick(row, list));
    groups.set(key, [...(groups.get(key) ?? []), row]);
  }
  return [...groups].map(([key, members]) => [JSON.parse(key), members]);
};

function misfitOf(rows, at, takesLong) {
  const values = rows.map((row) => row[at] ?? "");
  const first = values.findIndex((value) => isMisfit(value, takesLong));
  if (first < 0) return undefined;
  return {
    count: values.filter((value) => isMisfit(value, takesLong)).length,
    column: at,
    text: values[first],
    row: first + 1,
    line: first + 1,
  };
}

test("Reshaper picks and pads", () => {
  fc.assert(
    fc.property(tableOf(field), columns, step, (rows, list, size) => {
      const wanted = [...list, LACKING];
      expect(through(new Reshaper(wanted), rows, size)).toEqual(rows.map((row) => pick(row, wanted)));
    }),
    runs,
  );
});

test("a value past the last column is refused, and an empty one is dropped", () => {
  expect(through(new Appender(2, ["é"]), [["a"], ["a", "b", "", ""]])).toEqual([
    ["a", "", "é"],
    ["a", "b", "é"],
  ]);
  const wide = [["a"], ["a", "b", "", "c"]];
  expect(() => through(new Appender(2, ["x"]), wide)).toThrow(WideRowError);
  expect(() => through(new Reshaper([1, 0], 2), wide)).toThrow("Row 2");
});

test("a row without fields has empty ones", () => {
  const filter = new RowFilter([
    { column: 0, comparison: "=", value: "" },
    { column: 0, test: (value) => value === "" },
  ]);
  expect(filter.push({ cells: Uint8Array.of(0xfd, 0xff), rowCount: 1 }).cells).toEqual(
    Uint8Array.of(0xfd, 0xff),
  );
});

test("RowFilter agrees with Array.filter", () => {
  const holds = {
    "=": (order) => order === 0,
    "!=": (order) => order < 0 || order > 0,
    "<": (order) => order < 0,
    "<=": (order) => order <= 0,
    ">": (order) => order > 0,
    ">=": (order) => order >= 0,
  };
  const comparison = fc.constantFrom(...Object.keys(holds));
  const condition = fc.oneof(
    fc.record({ column, comparison, value: fc.oneof(field, fc.constantFrom(0, 1, -1, 2.5)) }),
    fc.record({
      column,
      test: fc.constantFrom(
        (value) => value.includes("é"),
        (value) => value.length < 4,
      ),
    }),
  );
  const meets = (row, { column, comparison, value, test }) => {
    const own = row[column] ?? "";
    if (test) return test(own);
    return holds[comparison](typeof value === "number" ? toNumber(own) - value : byCodePoint(own, value));
  };
  const conditions = fc.array(condition, { minLength: 1, maxLength: 2 });
  fc.assert(
    fc.property(tableOf(field), conditions, fc.boolean(), step, (rows, all, invert, size) => {
      const filter = new RowFilter(all, { invert });
      const kept = [...batchesOf(rows, size)].flatMap((batch) => rowsOf([filter.push(batch)]));
      filter.close();
      expect(kept).toEqual(rows.filter((row) => all.every((each) => meets(row, each)) !== invert));
      if (typeof all[0].value === "number")
        expect(filter.misfits[0].found).toEqual(misfitOf(rows, all[0].column));
    }),
    runs,
  );
});

test("KeyCounter agrees with a Map, however the rows are divided", () => {
  fc.assert(
    fc.property(tableOf(field), columns, step, fc.nat(50), (rows, list, size, limit) => {
      const [total, part] = [new KeyCounter(), new KeyCounter()];
      for (const [index, batch] of [
        ...batchesOf(
          rows.map((row) => pick(row, list)),
          size,
        ),
      ].entries()) {
        (index % 3 === 0 ? total : part).push(batch);
        total.merge(structuredClone(part.take()));
      }
      const counted = groupsOf(rows, list).sort((a, b) => b[1].length - a[1].length);
      const expected = counted.map(([key, members]) => [...key, String(members.length)]);
      expect(rowsOf(total.commonest())).toEqual(expected);
      expect(rowsOf(total.commonest(limit))).toEqual(expected.slice(0, limit));
      total.close();
      part.close();
    }),
    runs,
  );
});

test("KeyCounter grows to many keys, and long ones", () => {
  const keys = ["y".repeat(300_000), ...Array.from({ length: 40_000 }, (_, index) => `key ${index}`)];
  const counter = new KeyCounter();
  for (const batch of batchesOf(
    [...keys, ...keys].map((key) => [key]),
    3000,
  ))
    counter.push(batch);
  expect(rowsOf(counter.commonest()).join()).toBe(keys.map((key) => [key, "2"]).join());
});

function summarize(rows, settings, size = Infinity) {
  const [total, part] = [new Summarizer(settings), new Summarizer(settings)];
  for (let first = 0; first < rows.length; first += size) {
    const into = size === Infinity ? total : part;
    for (const batch of batchesOf(rows.slice(first, first + size), size === Infinity ? 1000 : 7))
      into.push(batch);
    total.merge(structuredClone(part.take()), { rows: first, lines: first });
  }
  const result = { groups: [...total.results()], misfits: total.misfits.map(({ found }) => found) };
  total.close();
  part.close();
  return result;
}

test("Summarizer agrees with plain arithmetic, and exactly with itself however the rows are divided", () => {
  const double = fc.double({ min: -1e9, max: 1e9, noNaN: true }).map(String);
  const number = fc.oneof(fc.constantFrom("", ...numbers), double, fc.integer().map(String));
  const table = fc.array(fc.tuple(fc.constantFrom("", "a", "b"), number, field), {
    maxLength: 80,
    size: "max",
  });
  fc.assert(
    fc.property(table, fc.constantFrom([], [0], [0, 2]), step, (rows, by, size) => {
      const settings = { columns: [1, 2], by };
      const whole = summarize(rows, settings);
      expect(summarize(rows, settings, size)).toEqual(whole);
      expect(whole.misfits).toEqual([undefined, misfitOf(rows, 2)]);
      const groups = by.length === 0 ? [[[], rows]] : groupsOf(rows, by);
      expect(whole.groups.map(({ group }) => group)).toEqual(groups.map(([key]) => key));
      for (const [index, [, members]] of groups.entries()) {
        const [ofNumbers, ofTexts] = whole.groups[index].summaries;
        const texts = members
          .map((row) => row[2])
          .filter(Boolean)
          .sort(byCodePoint);
        if (whole.misfits[1])
          expect(ofTexts).toEqual({
            count: texts.length,
            empty: members.length - texts.length,
            min: texts[0],
            max: texts.at(-1),
          });
        const values = members.filter((row) => row[1] !== "").map((row) => Number(row[1]) + 0);
        expect(ofNumbers).toMatchObject({ count: values.length, empty: members.length - values.length });
        if (values.length === 0) continue;
        const sum = values.reduce((a, b) => a + b);
        const mean = sum / values.length;
        const stddev = Math.hypot(...values.map((value) => value - mean)) / Math.sqrt(values.length - 1);
        const slack = Math.max(...values.map(Math.abs)) * 1e-12 + 1e-320;
        expect(ofNumbers).toMatchObject({ min: Math.min(...values), max: Math.max(...values) });
        for (const [name, value] of Object.entries(values.length > 1 ? { sum, mean, stddev } : { sum, mean }))
          expect(Math.abs(ofNumbers[name] - value)).toBeLessThanOrEqual(slack);
      }
    }),
    runs,
  );
});

test.each([
  [["0.1", "0.2"], { sum: 0.3, mean: 0.15 }],
  [["1e20", "1", "-1e20"], { sum: 1 }],
  [["1000000000.1", "1000000000.2", "1000000000.3"], { stddev: 0.1 }],
  [["9007199254740991", "9007199254740990"], { sum: 18014398509481981n }],
  [Array(1000).fill("-0.9999999999999999999"), { sum: -1000, stddev: 0 }],
  [["1e300", "2e300", "3e300"], { mean: 2e300, stddev: 1e300 }],
  [["1e-300", "2e-300", "3e-300", ""], { mean: 2e-300, stddev: 1e-300 }],
  [["5", "0e999999999", "1e-999999999"], { sum: 5, min: 0 }],
  [["1e308", "1e308"], { sum: 2n * 10n ** 308n, mean: 1e308 }],
  [["5"], { sum: 5, stddev: undefined }],
])("nothing is rounded before the end (%#)", (values, expected) => {
  const { groups } = summarize(
    values.map((value) => [value]),
    { columns: [0], by: [] },
  );
  expect(groups[0].summaries[0]).toMatchObject(expected);
});

function sort(rows, settings, size) {
  const parts = [];
  let spilled;
  const spill = {
    append: (bytes) => parts.push(bytes.slice()),
    read(into, position) {
      spilled ??= Buffer.concat(parts);
      into.set(spilled.subarray(position, position + into.length));
    },
  };
  const sorter = new Sorter(settings, spill);
  for (const batch of batchesOf(rows, size)) sorter.push(batch);
  const sorted = [...rowsOf(sorter.next(size)), ...rowsOf(sorter.next())];
  sorter.close();
  return { sorted, spills: parts.length, misfit: sorter.misfits.found };
}

const subtract = (a, b) => (/^\d+$/.test(a + b) ? Number(BigInt(a) - BigInt(b)) : Number(a) - Number(b));

function sortModel(rows, { columns, numeric, reverse, limit }) {
  const tier = (value) => (value === "" ? 2 : numeric && isMisfit(value, true) ? 1 : 0);
  const order = (a, b) => {
    if (tier(a) > 0 || tier(b) > 0) return tier(a) - tier(b);
    return (numeric ? subtract(a, b) : byCodePoint(a, b)) * (reverse ? -1 : 1);
  };
  return rows
    .toSorted((a, b) => columns.reduce((found, at) => found || order(a[at] ?? "", b[at] ?? ""), 0))
    .slice(0, limit);
}

test("Sorter agrees with Array.sort, in memory and spilled", () => {
  const settings = fc.record({
    columns,
    numeric: fc.boolean(),
    reverse: fc.boolean(),
    limit: fc.option(fc.nat(30), { nil: undefined, freq: 2 }),
    memory: fc.constantFrom(1, 5000, 2 ** 20),
  });
  fc.assert(
    fc.property(tableOf(field, 400), settings, step, (table, chosen, size) => {
      const rows = table.map((row, index) => (row.length === 3 ? [...row, String(index)] : row));
      const { sorted, misfit } = sort(rows, chosen, size);
      expect(sorted).toEqual(sortModel(rows, chosen));
      if (chosen.numeric && chosen.columns.length === 1)
        expect(misfit).toEqual(misfitOf(rows, chosen.columns[0], true));
    }),
    runs,
  );
});

test.each([
  [{ memory: 2 ** 26 }, false],
  [{ memory: 100_000 }, true],
  [{ memory: 2 ** 22, limit: 700, numeric: true, reverse: true }, false],
  [{ memory: 2 ** 22, limit: 0 }, false],
])("Sorter takes many rows, and long ones: %o", (options, spills) => {
  const rows = Array.from({ length: 20_000 }, (_, index) => [
    String((index * 7919) % 1009),
    index % 5000 === 0 ? "z".repeat(300_000) : String(index),
  ]);
  const settings = { columns: [0], ...options };
  const result = sort(rows, settings, 500);
  expect(result.sorted.join("\n") === sortModel(rows, settings).join("\n")).toBe(true);
  expect(result.spills > 0).toBe(spills);
});

test("Sorter takes keys that each continue the one before", () => {
  const rows = Array.from({ length: 3000 }, (_, index) => ["a".repeat(((index * 7) % 3000) + 1)]);
  const { sorted } = sort(rows, { columns: [0], memory: 2 ** 26 }, 100);
  expect(sorted.map(([key]) => key.length)).toEqual(rows.map((_, index) => index + 1));
});

test("Joiner agrees with nested loops", () => {
  const table = tableOf(fc.constantFrom(...words), 40);
  fc.assert(
    fc.property(
      table,
      table,
      column,
      column,
      fc.boolean(),
      step,
      (left, right, leftKey, rightKey, keeps, size) => {
        const joiner = new Joiner({ width: 3, keys: [leftKey] }, { width: 3, keys: [rightKey] }, keeps);
        for (const batch of batchesOf(right, size)) joiner.addRight(batch);
        const others = [0, 1, 2].filter((index) => index !== rightKey);
        const expected = left.flatMap((row) => {
          const partners = right.filter((other) => (other[rightKey] ?? "") === (row[leftKey] ?? ""));
          return (partners.length === 0 && keeps ? [[]] : partners).map((other) => [
            ...pick(row, [0, 1, 2]),
            ...pick(other, others),
          ]);
        });
        expect(through(joiner, left, size)).toEqual(expected);
      },
    ),
    runs,
  );
});

test("Joiner pauses within the partners of one row", () => {
  const right = Array.from({ length: 3000 }, (_, index) => ["k", String(index).padEnd(200)]);
  const joiner = new Joiner({ width: 1, keys: [0] }, { width: 2, keys: [0] }, false);
  for (const batch of batchesOf(right, 100)) joiner.addRight(batch);
  expect(through(joiner, [["k"], ["none"], ["k"]])).toEqual([...right, ...right]);
});
