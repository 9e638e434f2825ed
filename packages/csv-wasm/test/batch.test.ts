import { expect, test } from "vitest";
import { BatchBuffer, Parser } from "../src/index.js";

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
