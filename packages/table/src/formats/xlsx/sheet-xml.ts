import { ByteBuffer, copyWords, textOf } from "../columns/byte-buffer.js";
import { ByteList } from "../columns/byte-list.js";
import type { StoredColumn } from "../columns/column-store.js";
import type { HeldTable } from "../columns/held-table.js";
import { textStart } from "../columns/kinds.js";
import { MAIN, PROLOG, STYLES } from "./fixed-parts.js";
import { lettersOf } from "./grid.js";
import { AS_STRING, type SheetColumn } from "./sheet-column.js";
import { escapeText } from "./xml.js";

/** A table that has been seen in full. */
export interface SeenTable {
  readonly store: HeldTable;
  readonly columns: readonly SheetColumn[];
  /** Empty if there is no header. */
  readonly header: readonly string[];
}

const PIECE_BYTES = 2 ** 18;
/** The most XML of a cell: its reference, its style and a number. */
const CELL_BYTES = 96;
const FROZEN = '<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/>';

/** The sheet's file. Its cells number their strings in the order in which `stringsXml` lists them. */
export function* sheetXml({ store, columns, header }: SeenTable): Generator<Uint8Array> {
  const output = new ByteBuffer();
  let line = header.length > 0 ? 1 : 0;
  const corner = lettersOf(Math.max(0, columns.length - 1)) + Math.max(1, line + store.rowCount);
  const widths = columns.map(
    ({ width }, at) => `<col min="${at + 1}" max="${at + 1}" width="${width}" customWidth="1"/>`,
  );
  const names = header.map((_, at) => `<c r="${lettersOf(at)}1" s="${STYLES.header}" t="s"><v>${at}</v></c>`);
  output.putText(`${PROLOG}<worksheet xmlns="${MAIN}"><dimension ref="A1:${corner}"/>`);
  output.putText(`<sheetViews><sheetView workbookViewId="0">${line ? FROZEN : ""}</sheetView></sheetViews>`);
  if (columns.length > 0) output.putText(`<cols>${widths.join("")}</cols>`);
  output.putText(`<sheetData>${line ? `<row r="1">${names.join("")}</row>` : ""}`);

  const starts = new ByteList();
  for (let column = 0; column < columns.length; column++) {
    starts.putText(`<c r="${lettersOf(column)}`);
    starts.endItem();
  }
  const ends = new ByteList();
  let strings = header.length;
  for (const group of store.groups()) {
    // The end of each distinct cell's XML is made once.
    ends.clear();
    const firstEnds = group.map(({ bytes, bounds }, column) => {
      const first = ends.count;
      for (let cell = 0; cell < bounds.length - 1; cell++) {
        const value = columns[column]?.valueOf(bytes, bounds[cell] as number, bounds[cell + 1] as number);
        if (value) ends.putText(value === AS_STRING ? `" t="s"><v>${strings++}</v></c>` : `"${value}`);
        ends.endItem();
      }
      return first;
    });
    for (let row = 0; row < (group[0]?.ids.length ?? 0); row++) {
      putRow(output, ++line, group, row, starts, ends, firstEnds);
      if (output.length >= PIECE_BYTES) yield output.take();
    }
  }
  output.putText("</sheetData></worksheet>");
  yield output.take();
}

function putRow(
  output: ByteBuffer,
  line: number,
  group: readonly StoredColumn[],
  row: number,
  starts: ByteList,
  ends: ByteList,
  firstEnds: readonly number[],
): void {
  output.putText('<row r="');
  const lineStart = output.length;
  output.putInteger(line);
  const lineEnd = output.length;
  output.putText('">');
  output.reserve(group.length * CELL_BYTES);
  const { view } = output;
  const [low, high] = [view.getInt32(lineStart, true), view.getInt32(lineStart + 4, true)];
  let at = output.length;
  for (let column = 0; column < group.length; column++) {
    const cell = (firstEnds[column] as number) + ((group[column] as StoredColumn).ids[row] as number);
    if (ends.startOf(cell) === ends.endOf(cell)) continue;
    at = copyWords(starts.view, starts.startOf(column), starts.endOf(column), view, at);
    // A row's number has at most seven digits.
    view.setInt32(at, low, true);
    view.setInt32(at + 4, high, true);
    at = copyWords(ends.view, ends.startOf(cell), ends.endOf(cell), view, at + lineEnd - lineStart);
  }
  output.length = at;
  output.putText("</row>");
}

/** The file of the strings that the sheet's cells refer to. A string is never taken for a formula. */
export function* stringsXml({ store, columns, header }: SeenTable): Generator<Uint8Array> {
  const output = new ByteBuffer();
  const putString = (text: string) =>
    output.putText(
      `<si><t${/^\s|\s$|\n/.test(text) ? ' xml:space="preserve"' : ""}>${escapeText(text)}</t></si>`,
    );
  output.putText(`${PROLOG}<sst xmlns="${MAIN}">`);
  header.forEach(putString);
  for (const group of store.groups()) {
    for (const [column, { bytes, bounds }] of group.entries()) {
      if (!columns[column]?.mayHaveStrings) continue;
      for (let cell = 0; cell < bounds.length - 1; cell++) {
        const [start, end] = [bounds[cell] as number, bounds[cell + 1] as number];
        if (columns[column]?.valueOf(bytes, start, end) !== AS_STRING) continue;
        putString(textOf(bytes, textStart(bytes, start, end), end));
        if (output.length >= PIECE_BYTES) yield output.take();
      }
    }
  }
  output.putText("</sst>");
  yield output.take();
}
