// Makes cells of only the chosen fields.
import { FIELD_END, NO_FIELDS, ROW_END, SELECT_STRETCH, SLACK } from "../contract";
import { entry } from "../index-cells";
import { byteAt, copyShort, firstMarked, LF, splat } from "../vectors";
import { cursor, dialect } from "./state";

export namespace choice {
  /** -1 while all fields are kept. */
  export let count: i32 = -1;
  export let columns: usize = 0;
  /** How many fields a row needs to have all the chosen ones. */
  export let fields: usize = 0;
  /** The address of each field's end, in the input. */
  export let ends: usize = 0;
  /** As SURPLUS_ROW reports it. */
  export let surplusRow: u32 = 0;
}

/** The list after `choice.ends`: for each row, the address of its last entry there. */
export function rowList(): usize {
  return choice.ends + SELECT_STRETCH * 4 + SLACK * 2;
}

/**
 * Writes the cells of the regular rows that a scan has listed, from the cursor on, and returns their end. The batch
 * has `rowsBefore`, and the table is `width` fields wide.
 */
export function copyChosenRows(rowCount: usize, rowsBefore: u32, width: usize): usize {
  const firstColumn = choice.columns;
  const lastColumn = firstColumn + <usize>choice.count * 4;
  const quote = dialect.quote;
  const cr = dialect.cr;
  const quotes = splat(quote);
  const lastRow = rowList() + rowCount * 4;
  let out = cursor.rowOut;
  // The entry before a row's first is made to stand just before the row, so that all fields start alike.
  let before = choice.ends;
  store<u32>(before, cursor.rowStart - 1);
  for (let row = rowList(); row < lastRow; row += 4) {
    const last = <usize>load<u32>(row);
    const fields = (last - before) >> 2;
    if (fields > width && choice.surplusRow === 0 && holdsValue(before + width * 4, last)) {
      choice.surplusRow = rowsBefore + <u32>((row - rowList()) >> 2) + 1;
    }
    for (let slot = firstColumn; slot < lastColumn; slot += 4) {
      const column = <usize>load<u32>(slot);
      if (column < fields) {
        const start = entry(before, column) + 1;
        const end = entry(before, column + 1);
        if (byteAt(start) === quote) out = copyQuoted(out, start + 1, end - 1, quotes);
        else {
          copyShort(out, start, end - start);
          out += end - start;
        }
      }
      store<u8>(out++, FIELD_END);
    }
    store<u8>(out - 1, ROW_END);
    const rowEnd = <usize>load<u32>(last);
    if (byteAt(rowEnd) === cr && byteAt(rowEnd + 1) === LF) store<u32>(last, rowEnd + 1);
    before = last;
  }
  return out;
}

/** Whether any of the fields whose ends are listed after `before`, up to `last`, is not empty. */
function holdsValue(before: usize, last: usize): bool {
  let length: usize = 0;
  for (let slot = before; slot < last; slot += 4) {
    const start = entry(slot, 0) + 1;
    length |= entry(slot, 1) - start - (byteAt(start) === dialect.quote ? 2 : 0);
  }
  return length > 0;
}

/** As `holdsValue`, for the last `count` cells of a row that ends at `end`. */
export function endsInValue(end: usize, count: usize): bool {
  let at = end - count - 1;
  while (at < end && byteAt(at) >= <u32>FIELD_END) at++;
  return at < end;
}

/** Copies the text between a field's quotes, in which every quote is doubled. */
function copyQuoted(to: usize, from: usize, end: usize, quotes: v128): usize {
  let out = to;
  let at = from;
  while (true) {
    const bytes = v128.load(at);
    v128.store(out, bytes);
    // The closing quote stops this.
    const length = firstMarked(i8x16.eq(bytes, quotes));
    if (at + length >= end) break;
    out += length;
    at += length;
    if (length < 16) {
      out += 1;
      at += 2;
    }
  }
  return out + (end - at);
}

/** Replaces the cells of one row with the chosen ones, and returns their end. It works in the room after them. */
export function selectCells(start: usize, end: usize): usize {
  const ends = choice.ends;
  let fields: usize = 0;
  store<u32>(ends, start - 1);
  if (byteAt(start) !== NO_FIELDS) {
    for (let at = start; at < end && fields < choice.fields; at++) {
      if (byteAt(at) >= <u32>FIELD_END) store<u32>(ends + ++fields * 4, at);
    }
  }
  let out = end;
  for (let index: usize = 0; index < <usize>choice.count; index++) {
    const column = entry(choice.columns, index);
    if (column < fields) {
      const from = entry(ends, column) + 1;
      const length = entry(ends, column + 1) - from;
      memory.copy(out, from, length);
      out += length;
    }
    store<u8>(out++, FIELD_END);
  }
  store<u8>(out - 1, ROW_END);
  memory.copy(start, end, out - end);
  return start + (out - end);
}
