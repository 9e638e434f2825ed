// Reads CSV, TSV and record text. Runs of regular rows take the vector path. The row that stops it,
// be it irregular, faulty or cut by the end of the chunk, takes the exact path.
import { OBEY_SEP_LINE, OK, ROW_BY_ROW, SKIP_BLANK_LINES, SKIP_SEP_LINE } from "../contract";
import { byteAt, LF } from "../vectors";
import { exactFields } from "./exact-field";
import {
  END_OF_INPUT,
  endLine,
  endsLine,
  NEED_INPUT,
  NOT_YET,
  peek,
  row,
  State,
  startLine,
} from "./open-row";
import { COMMENT, cursor, dialect, has, reportBatch, startBatch } from "./state";
import { validTextEnd } from "./utf8";
import { vectorRows } from "./vector-rows";

const SEP_PREFIX = memory.data<u8>([0x73, 0x65, 0x70, 0x3d]); // sep=

let linesToSkip: u32 = 0;
/** The cells of the last call's open row, as an offset into its output. */
let openCellsOffset: usize = 0;
/** A stretch of this call's input that is known to be valid UTF-8. */
let validStart: usize = 0;
let validEnd: usize = 0;

/** Starts a new input. The comment prefix, if any, must be at COMMENT. */
export function openReader(
  separator: u32,
  quote: u32,
  escapeMark: u32,
  lf: u32,
  cr: u32,
  commentLength: usize,
  flags: i32,
  fieldsPerRow: i32,
  maxRowBytes: usize,
  skipLines: u32,
): void {
  dialect.separator = separator;
  dialect.quote = quote;
  dialect.escapeMark = escapeMark;
  dialect.lf = lf;
  dialect.cr = cr;
  dialect.commentLength = commentLength;
  dialect.flags = flags;
  dialect.fieldsPerRow = fieldsPerRow;
  dialect.maxRowBytes = maxRowBytes;
  linesToSkip = skipLines;
  openCellsOffset = 0;
  cursor.rows = 0;
  cursor.line = 1;
  cursor.afterCr = false;
  startLine();
  row.state = has(SKIP_SEP_LINE) ? State.FileStart : State.LineStart;
  row.toldOfStray = false;
}

/**
 * Turns [input, end) into cells, and returns OK or the fault that it stopped at. The input must
 * begin with the bytes that the last call did not consume, and `cells` must keep its content.
 */
export function readDelimited(input: usize, end: usize, cells: usize, final: bool): i32 {
  const openCells = row.out - cursor.rowOut;
  if (openCellsOffset > 0) memory.copy(cells, cells + openCellsOffset, openCells);
  row.at = input + (row.at - cursor.rowStart);
  row.out = cells + openCells;
  row.end = end;
  row.final = final;
  validEnd = 0;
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
  return status === NEED_INPUT ? OK : status;
}

/** Excel names the separator on a first line such as `sep=;`. */
function fileStart(): i32 {
  const prefix = startsWith(SEP_PREFIX, 4);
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
  if (linesToSkip === 0 && dialect.fieldsPerRow !== 0 && !has(ROW_BY_ROW)) {
    const start = cursor.rowStart;
    if (start < validStart || start >= validEnd) {
      validStart = start;
      validEnd = validTextEnd(start, row.end);
    }
    // A row that ends inside this limit cannot be too long.
    vectorRows(min(validEnd, start + dialect.maxRowBytes + 1));
    skipPairedLf();
  }

  const byte = peek(0);
  if (byte === NOT_YET || byte === END_OF_INPUT) return NEED_INPUT;
  if (linesToSkip > 0) {
    linesToSkip--;
    row.state = State.SkippedLine;
    return OK;
  }
  if (endsLine(byte) && has(SKIP_BLANK_LINES)) return endLine();
  const comment = dialect.commentLength > 0 ? startsWith(COMMENT, dialect.commentLength) : 0;
  if (comment === NEED_INPUT) return NEED_INPUT;
  row.state = comment === 1 ? State.SkippedLine : State.FieldStart;
  return OK;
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

/** 1, 0 or NEED_INPUT. */
function startsWith(prefix: usize, length: usize): i32 {
  for (let index: usize = 0; index < length; index++) {
    const byte = peek(index);
    if (byte === NOT_YET) return NEED_INPUT;
    if (byte !== byteAt(prefix + index)) return 0;
  }
  return 1;
}
