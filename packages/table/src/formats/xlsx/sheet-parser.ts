import { damaged } from "./faults.js";
import { columnOf, lettersOf } from "./grid.js";
import { RichText } from "./rich-text.js";
import { SheetRows } from "./sheet-rows.js";
import type { Sheet, Workbook } from "./workbook.js";
import type { Attributes, XmlListener, XmlParser } from "./xml.js";

const ROW_END = "</row>";
const PLAIN_ROW = /<row r="(\d+)"(?: [\w:]+="[^"<]*")*>/y;
/** A cell as the usual programs write it, with no entity or escape in its value. */
const PLAIN_CELL =
  /<c r="([A-Z]+)\d+"(?: s="(\d+)")?(?: t="(\w+)")?(?:\/>|>(?:<v>([^<&\r]*)<\/v>|<is><t>([^<&\r_]*)<\/t><\/is>)<\/c>)/y;

/** Parses one sheet, a piece at a time, into `rows`. */
export class SheetParser implements XmlListener {
  readonly rows: SheetRows;
  /** The columns that the sheet says it uses: the first, and the one after the last. */
  claimed: { left: number; right: number } | undefined = undefined;
  /** The first cell whose formula has never been worked out. */
  unsaved: { reference: string; line: number } | undefined = undefined;
  isOver = false;
  private readonly texts: AsyncGenerator<string>;
  private readonly parser: XmlParser;
  private readonly rich = new RichText();
  /** The start of what may be a row's end tag. */
  private held = "";
  /** Whether the last thing that the XML parser got was a row's end tag. */
  private isBetweenRows = false;
  private isInData = false;
  private isInValue = false;
  private cell = {
    column: -1,
    type: undefined as string | undefined,
    style: 0,
    value: "",
    hasFormula: false,
  };

  constructor(
    workbook: Workbook,
    private readonly sheet: Sheet,
  ) {
    this.rows = new SheetRows(workbook);
    this.parser = workbook.archive.createParser(this);
    this.texts = workbook.archive.texts(sheet.part);
  }

  /** Parses the next piece, or notes that the sheet is over. */
  async advance(): Promise<void> {
    const { done, value } = await this.texts.next();
    try {
      if (!done) return this.parse(this.held + value);
      this.isOver = true;
      this.parser.write(this.held);
      this.parser.end();
    } catch (cause) {
      throw damaged(this.sheet.part, cause, this.rows.line || 1);
    }
  }

  async stop(): Promise<void> {
    await this.texts.return(undefined);
  }

  open(name: string, attribute: Attributes): void {
    const { cell, rows } = this;
    this.isBetweenRows = false;
    if (name === "sheetData") this.isInData = true;
    else if (name === "dimension") {
      const [first = "", last = first] = attribute("ref")?.split(":") ?? [];
      this.claimed = { left: columnOf(first), right: columnOf(last) + 1 };
    } else if (!this.isInData) return;
    else if (name === "row") {
      rows.startRow(Number(attribute("r") ?? rows.line + 1));
      cell.column = -1;
    } else if (name === "c") {
      const reference = attribute("r");
      const column = reference ? columnOf(reference) : cell.column + 1;
      this.cell = {
        column,
        type: attribute("t"),
        style: Number(attribute("s") ?? 0),
        value: "",
        hasFormula: false,
      };
    } else if (name === "v") this.isInValue = true;
    else if (name === "f") cell.hasFormula = true;
    else this.rich.open(name);
  }

  text(text: string): void {
    if (this.isInValue) this.cell.value += text;
    else this.rich.add(text);
  }

  close(name: string, isEmpty: boolean): void {
    this.isBetweenRows = false;
    if (!this.isInData) return;
    if (name === "sheetData") this.isInData = false;
    else if (name === "v") this.isInValue = false;
    else if (name === "c") this.endCell();
    else if (name === "row") {
      this.rows.endRow();
      this.isBetweenRows = !isEmpty;
    } else this.rich.close(name);
  }

  private endCell(): void {
    const { column, type, style, value, hasFormula } = this.cell;
    const { line } = this.rows;
    const inline = this.rich.take();
    if (hasFormula && value === "" && inline === "" && type !== "str") {
      this.unsaved ??= { reference: lettersOf(column) + line, line };
    }
    this.rows.addCell(column, inline ? "inlineStr" : type, style, inline || value);
  }

  /** Plain rows are matched directly, which is several times as fast. The XML parser gets all else, a row at a time. */
  private parse(whole: string): void {
    const lastTag = whole.lastIndexOf("<");
    const text = lastTag >= 0 && whole.length - lastTag < ROW_END.length ? whole.slice(0, lastTag) : whole;
    this.held = whole.slice(text.length);
    for (let at = 0; at < text.length; ) {
      let end = this.isBetweenRows ? this.matchPlainRow(text, at) : -1;
      if (end < 0) {
        const found = text.indexOf(ROW_END, at);
        end = found < 0 ? text.length : found + ROW_END.length;
        this.isBetweenRows = false;
        this.parser.write(text.slice(at, end));
        if (found < 0) this.isBetweenRows = false;
      }
      at = end;
    }
  }

  /** Adds the row at `start` and returns its end, or returns -1 if it is not plain and whole. */
  private matchPlainRow(text: string, start: number): number {
    const { rows } = this;
    const lineBefore = rows.line;
    PLAIN_ROW.lastIndex = start;
    const row = PLAIN_ROW.exec(text);
    if (!row) return -1;
    rows.startRow(Number(row[1]));
    let at = PLAIN_ROW.lastIndex;
    PLAIN_CELL.lastIndex = at;
    for (let cell = PLAIN_CELL.exec(text); cell; cell = PLAIN_CELL.exec(text)) {
      const type = cell[5] ? "inlineStr" : cell[3];
      rows.addCell(columnOf(cell[1] as string), type, Number(cell[2] ?? 0), cell[4] ?? cell[5] ?? "");
      at = PLAIN_CELL.lastIndex;
    }
    if (!text.startsWith(ROW_END, at)) {
      rows.line = lineBefore;
      return -1;
    }
    rows.endRow();
    return at + ROW_END.length;
  }
}
