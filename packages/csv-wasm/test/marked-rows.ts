// Cells for tests, in which a first character stands for a tag.
const TAGS = { "#": 0xf5, "&": 0xf6, "?": 0xf7, "@": 0xf9, "∅": 0xfb, "…": 0xfc };
const SIGNS = Object.fromEntries(Object.entries(TAGS).map(([sign, tag]) => [tag, sign]));

export function toRows(rows, first = 1) {
  const cell = (text) =>
    TAGS[text[0]] ? [TAGS[text[0]], ...Buffer.from(text.slice(1))] : [...Buffer.from(text)];
  const bytes = rows.flatMap((row) =>
    row.length === 0
      ? [0xfd, 0xff]
      : row.flatMap((text, at) => [...cell(text), at < row.length - 1 ? 0xfe : 0xff]),
  );
  const placeOf = (index) => ({ row: first + index, line: first + index });
  return { cells: Uint8Array.from(bytes), rowCount: rows.length, placeOf };
}

export function show({ cells }) {
  const rows = [[]];
  for (let start = 0, at = 0; at < cells.length; at++) {
    if (cells[at] < 0xfe) continue;
    const sign = SIGNS[cells[start]] ?? "";
    rows.at(-1).push(sign + Buffer.from(cells.subarray(start + sign.length, at)).toString());
    if (cells[at] === 0xff) rows.push([]);
    start = at + 1;
  }
  return rows.slice(0, -1);
}
