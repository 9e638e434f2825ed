// Reads CSV, TSV and record text. Runs of regular rows take the vector path. The row that stops it,
// be it irregular, faulty or cut by the end of the chunk, takes the exact path.
import {
  AT_LINE_START,
  BATCH_FULL,
  COMMENT_OFFSET,
  HEAD_FIELDS,
  LINES_DONE,
  MYSQL,
  NONE,
  OBEY_SEP_LINE,
  OK,
  POSTGRES,
  RESUMED,
  ROW_BY_ROW,
  ROWS_DONE,
  RUNS,
  SEPARATOR,
  SEPARATOR_OFFSET,
  SET_COMMENT_LENGTH,
  SET_CR,
  SET_ESCAPE,
  SET_FIELDS_PER_ROW,
  SET_FLAGS,
  SET_HEAD_FIELDS,
  SET_HEAD_ROWS,
  SET_LF,
  SET_LINES_BEFORE,
  SET_MAX_FIELDS,
  SET_MAX_ROW_BYTES,
  SET_QUOTE,
  SET_ROWS_BEFORE,
  SET_RUNS,
  SET_SEPARATOR_LENGTH,
  SET_SKIP_LINES,
  SKIP_BLANK_LINES,
  SKIP_LATER_BOMS,
  SKIP_SEP_LINE,
  WHITESPACE,
} from "../contract";
import { report, setting } from "../report";
import { byteAt, CR, LF, TAB } from "../vectors";
import { batch, head, isBatchFull, keepFields, reportBatch, settleBlankLines, startBatch } from "./batch";
import { exactFields } from "./exact-field";
import { lineEndAhead } from "./field-ends";
import {
  END_OF_INPUT,
  endLine,
  endsLine,
  liesAhead,
  NEED_INPUT,
  NOT_YET,
  peek,
  row,
  State,
  startLine,
} from "./open-row";
import { forgetValidText, readRegularRows } from "./regular-rows";
import { cursor, dialect, has } from "./state";

const BOM = memory.data<u8>([0xef, 0xbb, 0xbf]);
const SEP_PREFIX = memory.data<u8>([0x73, 0x65, 0x70, 0x3d]); // sep=

/** The line with which PostgreSQL ends the data in a script. */
const END_MARK = memory.data<u8>([0x5c, 0x2e]); // \.

let linesToSkip: u32 = 0;
/** The cells of the last call's open row, as an offset into its output. */
let openCellsOffset: usize = 0;
/** The last call stopped early, so the next has the same input in the same place. */
let continues = false;

/** Starts a new input. The settings, laid out as contract.ts says, must stay in place. */
export function openReader(settings: usize): void {
  dialect.flags = <i32>setting(settings, SET_FLAGS);
  dialect.separatorText = settings + SEPARATOR_OFFSET;
  dialect.separatorLength = <usize>setting(settings, SET_SEPARATOR_LENGTH);
  dialect.separator = byteAt(dialect.separatorText);
  dialect.quote = <u32>setting(settings, SET_QUOTE);
  dialect.escapeMark = <u32>setting(settings, SET_ESCAPE);
  dialect.lf = <u32>setting(settings, SET_LF);
  dialect.cr = has(MYSQL) ? NONE : <u32>setting(settings, SET_CR);
  dialect.otherEnd = has(MYSQL) ? CR : has(WHITESPACE) ? TAB : <u32>NONE;
  dialect.comment = settings + COMMENT_OFFSET;
  dialect.commentLength = <usize>setting(settings, SET_COMMENT_LENGTH);
  dialect.fieldsPerRow = <i32>setting(settings, SET_FIELDS_PER_ROW);
  dialect.maxFields = <i32>setting(settings, SET_MAX_FIELDS);
  dialect.maxRowBytes = <usize>setting(settings, SET_MAX_ROW_BYTES);
  linesToSkip = <u32>setting(settings, SET_SKIP_LINES);
  const headRows = <u32>setting(settings, SET_HEAD_ROWS);
  head.fields = <i32>setting(settings, SET_HEAD_FIELDS);
  settleBlankLines();
  head.standsAlone = headRows > 0;
  head.rowsLeft = head.fields > 0 ? headRows : max<u32>(headRows, 1);
  batch.runs = <usize>setting(settings, SET_RUNS);
  keepFields(0, -1, 0, u32.MAX_VALUE);
  openCellsOffset = 0;
  continues = false;
  cursor.rows = setting(settings, SET_ROWS_BEFORE);
  cursor.line = setting(settings, SET_LINES_BEFORE) + 1;
  cursor.afterCr = false;
  cursor.afterBom = !has(RESUMED);
  startLine();
  row.state = has(SKIP_SEP_LINE) ? State.FileStart : State.LineStart;
  row.toldOfStray = false;
}

/** At a line's start, counts rows and lines that were read elsewhere. */
export function skipRows(rows: f64, lines: f64): void {
  cursor.rows += <u64>rows;
  cursor.line += <u64>lines;
  if (lines > 0) cursor.afterCr = false;
}

/** Reports how far the reader has come. */
export function reportPosition(): void {
  report(ROWS_DONE, cursor.rows);
  report(LINES_DONE, cursor.line - 1);
  report(HEAD_FIELDS, head.fields);
  report(SEPARATOR, dialect.separator);
  report(AT_LINE_START, <u64>(row.state === State.LineStart && !cursor.afterBom));
  report(RUNS, batch.runCount);
}

/**
 * Turns [input, end) into cells, and returns OK or the fault that it stopped at. The input must
 * begin with the bytes that the last call did not consume, and `cells` must keep its content.
 */
export function readDelimited(input: usize, end: usize, cells: usize, final: bool): i32 {
  const openCells = row.out - cursor.rowOut;
  if (openCellsOffset > 0) memory.copy(cells, cells + openCellsOffset, openCells);
  if (!continues) forgetValidText();
  row.at = input + (row.at - cursor.rowStart);
  row.out = cells + openCells;
  row.end = end;
  row.final = final;
  startBatch(input, cells);

  let status = OK;
  while (status === OK) {
    if (row.state === State.FileStart) status = fileStart();
    else if (row.state === State.LineStart) status = lineStart();
    else if (row.state === State.SkippedLine) status = skippedLine();
    else status = exactFields();
  }
  openCellsOffset = cursor.rowOut - cells;
  reportBatch(input, cells);
  continues = status !== NEED_INPUT;
  return status === NEED_INPUT ? OK : status;
}

/** Excel names the separator on a first line such as `sep=;`. */
function fileStart(): i32 {
  const prefix = liesAhead(0, SEP_PREFIX, 4);
  if (prefix === NEED_INPUT) return NEED_INPUT;
  const separator = peek(4);
  const usable = separator < 0x80 && !endsLine(separator) && separator !== dialect.quote;
  if (prefix === 1 && (separator === NOT_YET || (usable && peek(5) === NOT_YET))) return NEED_INPUT;
  if (prefix === 0 || !usable || !endsLine(peek(5))) return startLine();
  if (has(OBEY_SEP_LINE)) dialect.separator = separator;
  row.state = State.SkippedLine;
  return OK;
}

function lineStart(): i32 {
  skipPairedLf();
  if (!isBatchFull() && takesVectors()) {
    readRegularRows(row.end);
    skipPairedLf();
  }
  if (isBatchFull()) return BATCH_FULL;

  if (has(SKIP_LATER_BOMS) && !cursor.afterBom) {
    const bom = liesAhead(0, BOM, 3);
    if (bom === NEED_INPUT) return NEED_INPUT;
    if (bom === 1) {
      cursor.rowStart += 3;
      cursor.afterBom = true;
      return startLine();
    }
  }
  const byte = peek(0);
  if (byte === NOT_YET || byte === END_OF_INPUT) return NEED_INPUT;
  if (linesToSkip > 0) {
    linesToSkip--;
    row.state = State.SkippedLine;
    return OK;
  }
  const blank = has(SKIP_BLANK_LINES) ? lineEndAhead(0) : 0;
  if (blank !== 0) return blank === 1 ? endLine() : NEED_INPUT;
  let skips = dialect.commentLength > 0 ? liesAhead(0, dialect.comment, dialect.commentLength) : 0;
  if (skips === 0 && has(POSTGRES)) skips = endMarkAhead();
  if (skips === NEED_INPUT) return NEED_INPUT;
  row.state = skips === 1 ? State.SkippedLine : State.FieldStart;
  return OK;
}

function endMarkAhead(): i32 {
  const mark = liesAhead(0, END_MARK, 2);
  return mark === 1 ? lineEndAhead(2) : mark;
}

function takesVectors(): bool {
  if (linesToSkip > 0 || head.rowsLeft > 0 || dialect.fieldsPerRow === 0) return false;
  return dialect.separatorLength === 1 && !has(ROW_BY_ROW | WHITESPACE);
}

function skipPairedLf(): void {
  if (cursor.afterCr && cursor.rowStart < row.end) {
    cursor.afterCr = false;
    if (byteAt(cursor.rowStart) === LF) cursor.rowStart++;
  }
  startLine();
}

/** A skipped line is not data: it may be of any length, and hold any bytes. */
function skippedLine(): i32 {
  while (row.at < row.end && !endsLine(byteAt(row.at))) row.at++;
  cursor.rowStart = row.at;
  return row.at < row.end ? endLine() : NEED_INPUT;
}
