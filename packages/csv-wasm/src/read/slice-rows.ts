/**
 * Cuts rows out of a batch's text. `starts` and `firstFields` are where the index's lists begin in `words`.
 */
export function sliceRows(
  text: string,
  words: Int32Array,
  starts: number,
  firstFields: number,
  count: number,
): string[][] {
  const rows = new Array<string[]>(count);
  for (let index = 0; index < count; index++) {
    const first = words[firstFields + index] as number;
    rows[index] = sliceRow(text, words, starts + first, (words[firstFields + index + 1] as number) - first);
  }
  return rows;
}

/** An array literal is built in one step, with no holes to fill and no write barriers. */
function sliceRow(text: string, words: Int32Array, slot: number, width: number): string[] {
  const f = (field: number) =>
    text.slice(words[slot + field] as number, (words[slot + field + 1] as number) - 1);
  // biome-ignore format: one width a line
  switch (width) {
    case 1: return [f(0)];
    case 2: return [f(0), f(1)];
    case 3: return [f(0), f(1), f(2)];
    case 4: return [f(0), f(1), f(2), f(3)];
    case 5: return [f(0), f(1), f(2), f(3), f(4)];
    case 6: return [f(0), f(1), f(2), f(3), f(4), f(5)];
    case 7: return [f(0), f(1), f(2), f(3), f(4), f(5), f(6)];
    case 8: return [f(0), f(1), f(2), f(3), f(4), f(5), f(6), f(7)];
    case 9: return [f(0), f(1), f(2), f(3), f(4), f(5), f(6), f(7), f(8)];
    case 10: return [f(0), f(1), f(2), f(3), f(4), f(5), f(6), f(7), f(8), f(9)];
    case 11: return [f(0), f(1), f(2), f(3), f(4), f(5), f(6), f(7), f(8), f(9), f(10)];
    case 12: return [f(0), f(1), f(2), f(3), f(4), f(5), f(6), f(7), f(8), f(9), f(10), f(11)];
    case 13: return [f(0), f(1), f(2), f(3), f(4), f(5), f(6), f(7), f(8), f(9), f(10), f(11), f(12)];
    case 14: return [f(0), f(1), f(2), f(3), f(4), f(5), f(6), f(7), f(8), f(9), f(10), f(11), f(12), f(13)];
    case 15: return [f(0), f(1), f(2), f(3), f(4), f(5), f(6), f(7), f(8), f(9), f(10), f(11), f(12), f(13), f(14)];
    case 16: return [f(0), f(1), f(2), f(3), f(4), f(5), f(6), f(7), f(8), f(9), f(10), f(11), f(12), f(13), f(14), f(15)];
  }
  const row = new Array<string>(width);
  for (let field = 0; field < width; field++) row[field] = f(field);
  return row;
}
