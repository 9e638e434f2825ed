// The row that the exact path is working on, and the steps that all its states share.
import {
  BAD_ROW_ENDED,
  FIELD_COUNT,
  FIELD_END,
  INVALID_UTF8,
  OK,
  RAGGED,
  ROW_END,
  ROW_READ,
  SKIP_BLANK_LINES,
  SKIP_SPACE_LINES,
  SURPLUS_FIELD,
  TOO_MANY_FIELDS,
  WHITESPACE,
} from "../contract";
import { report } from "../report";
import { byteAt, CR, equalsAny, firstMarked, SPACE, splat } from "../vectors";
import { head, keepRow, startRun } from "./batch";
import { cursor, dialect, has, reportPlace } from "./state";
import { characterLength } from "./utf8";

export enum State {
  FileStart,
  LineStart,
  SkippedLine,
  FieldStart,
  /** In the white space after a field, which is a separator unless the line ends. */
  Gap,
  Unquoted,
  Quoted,
  /** In a quoted field, after a stray quote. */
  Strayed,
}

/** A step's result when it cannot decide without more input. Others give OK or a fault. */
export const NEED_INPUT = -1;

export namespace row {
  export let state = State.FileStart;
  export let at: usize = 0;
  export let out: usize = 0;
  export let line: u64 = 0;
  /** The end of the input, and whether more may follow. */
  export let end: usize = 0;
  export let final = false;
  /** Finished fields. */
  export let fields: i32 = 0;
  /** Where the open field began, as offsets from the row's start, which moves between calls. */
  export let fieldOffset: usize = 0;
  export let fieldOutOffset: usize = 0;
  export let fieldLine: u64 = 0;
  /** A fault was reported. The row is read to its end, to find the next one, and dropped. */
  export let bad = false;
  export let toldOfStray = false;
}

/** What `peek` gives past the end of the input. */
export const END_OF_INPUT: u32 = 0x100;
export const NOT_YET: u32 = 0x101;

export function peek(ahead: usize): u32 {
  if (row.at + ahead < row.end) return byteAt(row.at + ahead);
  return row.final ? END_OF_INPUT : NOT_YET;
}

export function endsLine(byte: u32): bool {
  return byte === END_OF_INPUT || (byte < 0x80 && (byte === dialect.lf || byte === dialect.cr));
}

/** Whether a text lies `ahead` bytes on: 1, 0 or NEED_INPUT. */
export function liesAhead(ahead: usize, text: usize, length: usize): i32 {
  for (let index: usize = 0; index < length; index++) {
    const byte = peek(ahead + index);
    if (byte === NOT_YET) return NEED_INPUT;
    if (byte !== byteAt(text + index)) return 0;
  }
  return 1;
}

/** Writes `byte` in place of the next `length` bytes of input. */
export function put(byte: u32, length: usize): i32 {
  store<u8>(row.out++, byte);
  row.at += length;
  return OK;
}

/** Copies up to 16 bytes of ASCII text that needs no thought. Returns whether all 16 were such. */
export function copyPlainText(stop: u32, limit: usize): bool {
  const bytes = v128.load(row.at);
  const length = min(firstMarked(v128.or(needsThought(bytes), i8x16.eq(bytes, splat(stop)))), limit - row.at);
  v128.store(row.out, bytes);
  row.at += length;
  row.out += length;
  return length === 16;
}

/** At a field's start, copies the whole fields of such text in the next 16 bytes. Returns whether to try again. */
export function copyPlainFields(): bool {
  const mostFields = has(RAGGED) && dialect.fieldsPerRow > 0 ? dialect.fieldsPerRow : i32.MAX_VALUE;
  if (row.fields + 16 >= min(mostFields, dialect.maxFields)) return false;
  const bytes = v128.load(row.at);
  const separators = i8x16.eq(bytes, splat(dialect.separator));
  const plainLength = firstMarked(needsThought(bytes));
  const ends = i8x16.bitmask(separators) & ((1 << (<i32>plainLength)) - 1);
  v128.store(row.out, i8x16.add(v128.or(bytes, separators), separators));
  const length = <usize>(32 - clz(ends));
  row.at += length;
  row.out += length;
  row.fields += popcnt(ends);
  return ends !== 0 && plainLength === 16;
}

/** Sets the top bit of each byte that is not ASCII, or may mean something, but for the separator. */
function needsThought(bytes: v128): v128 {
  const marks = equalsAny(
    bytes,
    splat(dialect.escapeMark),
    splat(dialect.quote),
    splat(dialect.lf),
    splat(dialect.cr),
  );
  return v128.or(v128.or(marks, bytes), i8x16.eq(bytes, splat(dialect.otherEnd)));
}

/** Copies one character, which must be valid UTF-8. */
export function copyCharacter(): i32 {
  const length = characterLength(row.at, row.end);
  if (length === 0 && !row.final) return NEED_INPUT;
  if (length <= 0) return fault(INVALID_UTF8, row.line, row.fields + 1, byteAt(row.at++));
  store<u32>(row.out, load<u32>(row.at));
  row.at += length;
  row.out += length;
  return OK;
}

/** Marks the row as bad. Only its first fault is reported. */
export function fault(code: i32, line: u64, field: i32, found: u64): i32 {
  if (row.bad) return OK;
  row.bad = true;
  reportPlace(line, field, found);
  report(ROW_READ, row.at - cursor.rowStart);
  return code;
}

/** Finishes the open field. Unless it is the row's last, `gap` bytes lie between it and the next. */
export function endField(lastField: bool, gap: usize): i32 {
  if (lastField && row.fields === 0 && isSpaceLine()) return endLine();
  const surplus = isSurplus();
  if (surplus && !row.bad && row.out > cursor.rowOut + row.fieldOutOffset) {
    return fault(SURPLUS_FIELD, row.fieldLine, row.fields + 1, 0);
  }
  const fields = row.fields + 1;
  if (lastField && !row.bad && dialect.fieldsPerRow > 0 && fields !== dialect.fieldsPerRow && !has(RAGGED)) {
    return fault(FIELD_COUNT, cursor.line, min(fields, dialect.fieldsPerRow) + 1, fields);
  }
  if (!lastField && !row.bad && fields >= dialect.maxFields) {
    return fault(TOO_MANY_FIELDS, cursor.line, fields + 1, 0);
  }
  if (!surplus) store<u8>(row.out++, FIELD_END);
  row.fields = fields;
  if (lastField) return endRow();
  row.at += gap;
  row.state = State.FieldStart;
  return OK;
}

/** Whether the open field lies past the most that a row may have, and so must be empty. */
export function isSurplus(): bool {
  return has(RAGGED) && dialect.fieldsPerRow > 0 && row.fields >= dialect.fieldsPerRow;
}

export function skipsSpaceLines(): bool {
  return has(SKIP_SPACE_LINES) && max(head.fields, dialect.fieldsPerRow) > 1;
}

/** Whether the open row, of one field, counts as a blank line. */
function isSpaceLine(): bool {
  if (row.bad || !has(SKIP_BLANK_LINES)) return false;
  if (has(WHITESPACE) && row.fieldOffset === row.at - cursor.rowStart) return true;
  if (!skipsSpaceLines()) return false;
  let at = cursor.rowStart;
  while (at < row.at && byteAt(at) <= SPACE && byteAt(at) !== dialect.quote) at++;
  return at === row.at;
}

function endRow(): i32 {
  const status = row.bad ? BAD_ROW_ENDED : OK;
  if (!row.bad) {
    store<u8>(row.out - 1, ROW_END);
    startRun(false);
    keepRow(row.out, row.fields);
  }
  cursor.rows++;
  endLine();
  return status;
}

/** Steps over a line end, without waiting to see whether an LF follows a CR. */
export function endLine(): i32 {
  if (row.at < row.end) cursor.afterCr = byteAt(row.at++) === CR;
  cursor.afterBom = false;
  cursor.rowStart = row.at;
  cursor.line = row.line + 1;
  return startLine();
}

/** Opens a row at the cursor. */
export function startLine(): i32 {
  row.state = State.LineStart;
  row.at = cursor.rowStart;
  row.out = cursor.rowOut;
  row.line = cursor.line;
  row.fields = 0;
  row.bad = false;
  return OK;
}
