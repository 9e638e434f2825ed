import { type Rows, WideRowError } from "@procflow/csv-wasm/cells";
import { FIELD_END, NO_FIELDS, ROW_END } from "@procflow/csv-wasm/internal";
import type { Shape } from "../../plan/shape.js";
import { ByteBuffer, textOf } from "../columns/byte-buffer.js";
import { textStart } from "../columns/kinds.js";
import type { RowWriter } from "../format.js";

const OUTPUT_BYTES = 2 ** 18;
const NUMBER_TYPES = ["number", "bigint", "amount"];
const SPACE = 0x20;

/** Line breaks; what would start markup, a link, HTML or a formula; and what a table would trim or hide. */
const SPECIAL =
  /(\r\n?|\n)|([\\|`*~[<$]|&(?=#|\w+;)|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}]))|^\s|\s$|[\p{Cc}\p{Bidi_Control}]/gu;

/** A cell needs a closer look only if it has one of these bytes, or a space at either end. */
const MAY_BE_SPECIAL = Uint8Array.from({ length: 256 }, (_, byte) =>
  byte < SPACE || byte >= 0x7f || "\\|`*~[<$&_".includes(String.fromCharCode(byte)) ? 1 : 0,
);

/** Writes a table in GitHub's Markdown, in which every value shows as the text that it is. */
export class MarkdownWriter implements RowWriter {
  private readonly output = new ByteBuffer();

  constructor(private readonly shape: Shape) {}

  *start(): Generator<Uint8Array> {
    const { columns, hasHeader } = this.shape;
    if (columns.length === 0) return;
    // Markdown has no table without a header.
    const names = columns.map(({ key, label }) => escapeCell(hasHeader ? label : key));
    const rules = columns.map(({ slot }) => (NUMBER_TYPES.includes(slot.type ?? "") ? "---:" : "---"));
    this.output.putText(`| ${names.join(" | ")} |\n| ${rules.join(" | ")} |\n`);
    yield this.output.take();
  }

  *write(rows: Rows): Generator<Uint8Array> {
    const { output } = this;
    if (this.shape.columns.length === 0) return;
    for (let row = 0, at = 0; row < rows.rowCount; row++) {
      at = this.putRow(rows, row, at);
      if (output.length >= OUTPUT_BYTES) yield output.take();
    }
    if (output.length > 0) yield output.take();
  }

  end(): Uint8Array[] {
    return [];
  }

  close(): void {}

  /** Returns where the next row starts. */
  private putRow(rows: Rows, row: number, first: number): number {
    const { output } = this;
    const { cells } = rows;
    const width = this.shape.columns.length;
    let at = cells[first] === NO_FIELDS ? first + 1 : first;
    let column = 0;
    output.putText("|");
    do {
      const start = textStart(cells, at, cells[at] === FIELD_END || cells[at] === ROW_END ? at : at + 1);
      let isSpecial = 0;
      for (at = start; (cells[at] as number) < FIELD_END; at++) {
        isSpecial |= MAY_BE_SPECIAL[cells[at] as number] as number;
      }
      if (column++ < width) {
        output.putByte(SPACE);
        if (isSpecial || cells[start] === SPACE || cells[at - 1] === SPACE) {
          output.putText(escapeCell(textOf(cells, start, at)));
        } else output.putBytes(cells, start, at);
        output.putText(" |");
      } else if (at > start) throw new WideRowError(rows.placeOf(row));
    } while (cells[at++] !== ROW_END);
    for (; column < width; column++) output.putText("  |");
    output.putText("\n");
    return at;
  }
}

function escapeCell(text: string): string {
  return text.replace(SPECIAL, (found, lineBreak, mark) => {
    if (lineBreak) return "<br>";
    return mark ? `\\${mark}` : `&#${found.codePointAt(0)};`;
  });
}
