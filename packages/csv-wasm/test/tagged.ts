import { BatchBuffer, Writer } from "../src/index.js";
import { CellBuilder } from "../src/internal.js";

const SIGNS = {
  245: "#",
  246: "%",
  247: "?",
  249: "@",
  250: "&",
  251: "<null>",
  252: "<missing>",
  254: "|",
  255: "\n",
};

/** Cells as text, with a sign for each tag and end. */
export function showCells(cells) {
  return Buffer.concat(Array.from(cells, (byte) => Buffer.from(SIGNS[byte] ?? [byte]))).toString();
}

export function cellsOf(rows) {
  const builder = new CellBuilder();
  try {
    for (const row of rows) builder.addRow(row);
    const { cells, rowCount } = builder.take();
    return { cells: cells.slice(), rowCount };
  } finally {
    builder.close();
  }
}

export function batchOf(rows) {
  const { cells, rowCount } = cellsOf(rows);
  return new BatchBuffer().load(cells, rowCount, (index) => ({ row: index + 1, line: index + 1 }));
}

/** The text that a writer with `tags` makes of rows of values. */
export function writeTagged(rows, format, options = {}) {
  const { cells, rowCount } = cellsOf(rows);
  const writer = new Writer(format, { ...options, tags: true });
  writer.writeCells(cells, rowCount);
  return Buffer.concat(Array.from(writer.end(), (bytes) => bytes.slice())).toString();
}
