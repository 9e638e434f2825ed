import { expect, test } from "vitest";
import { BatchBuffer, Parser } from "../../src/index.js";

test("every slice of a loaded batch has its own rows and places", () => {
  const rows = [[""], ["é", "b"], [""], ["c", ""], [""]];
  const buffer = new BatchBuffer();
  const parser = new Parser("csv", { skipBlankLines: false });
  const [batch] = Array.from(parser.end(`${rows.join("\n")}\n`), ({ cells, rowCount }) =>
    buffer.load(cells, rowCount, (index) => ({ row: index + 1, line: index * 2 })),
  );
  for (let from = 0; from <= rows.length; from++) {
    for (let to = from; to <= rows.length + 1; to++) {
      const slice = batch.slice(from, to);
      expect(slice.toRows()).toEqual(rows.slice(from, to));
      expect([...slice.toRowGroups()].flat()).toEqual(rows.slice(from, to));
      expect(slice.slice(1).toRows()).toEqual(rows.slice(from + 1, to));
      expect(slice.rowCount).toBe(rows.slice(from, to).length);
      expect(slice.placeOf(0)).toEqual({ row: from + 1, line: from * 2 });
    }
  }
  buffer.close();
});

test("a table reads the same while its parser is at it, has moved on, has grown and has ended", () => {
  const rows = Array.from({ length: 20_000 }, (_, row) => [`${row}`, row % 7 ? "plain" : "wïde"]);
  rows.splice(15_000, 0, ["x".repeat(5_000_000), "large"]);
  const read = (table) =>
    Array.from({ length: table.rowCount }, (_, row) =>
      [0, 1].map((at) => table.field(table.firstField(row) + at)),
    );
  const tables = [];
  for (const batch of new Parser("csv").end(rows.join("\n"))) {
    const table = batch.toTable();
    const tail = batch.slice(1).toRows();
    expect(read(table).slice(1)).toEqual(tail);
    tables.push(table);
  }
  for (const batch of new Parser("csv").end("other,text\n".repeat(9000))) batch.toTable();
  expect(JSON.stringify(tables.flatMap(read)) === JSON.stringify(rows)).toBe(true);
});

test("batchBytes sets how much input a batch comes from, and changes no row", () => {
  const text = "123,456\r\n".repeat(20_000);
  const counts = (options) => Array.from(new Parser("csv", options).end(text), ({ rowCount }) => rowCount);
  expect(counts({})).toEqual([7281, 7282, 5437]);
  expect(counts({ batchBytes: 90_000 })).toEqual([10_000, 10_000]);
  expect(() => new Parser("csv", { batchBytes: 0 })).toThrow("batchBytes must be a whole number from 1 up");
});
