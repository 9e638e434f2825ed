// The exact path inside a row: a state machine that can stop at any byte and go on with the next chunk.
import {
  BACKSLASH_ESCAPES,
  BARE_QUOTE,
  KEPT_STRAY_QUOTE,
  LAZY_QUOTES,
  MYSQL,
  NONE,
  OK,
  REFUSE_BARE_QUOTES,
  ROW_TOO_LONG,
  ROW_TOO_LONG_IN_QUOTES,
  STRAY_QUOTE,
  TRIM_LEADING_SPACE,
  UNCLOSED_QUOTE,
  WHITESPACE,
} from "../contract";
import { BACKSLASH, byteAt, CR, LF } from "../vectors";
import { backslash } from "./backslashes";
import {
  fieldEndAhead,
  followsFieldEnd,
  isBlank,
  lineEndAhead,
  separatorAhead,
  trimmedAhead,
} from "./field-ends";
import {
  copyCharacter,
  copyPlainFields,
  copyPlainText,
  END_OF_INPUT,
  endField,
  endsLine,
  fault,
  NEED_INPUT,
  NOT_YET,
  peek,
  put,
  row,
  State,
} from "./open-row";
import { cursor, dialect, has, reportPlace } from "./state";

/** Reads on in the open row until it ends (OK), the input runs out or there is a fault. */
export function exactFields(): i32 {
  const tooFar = cursor.rowStart + dialect.maxRowBytes + 1;
  const limit = min(row.end, tooFar);
  while (row.state !== State.LineStart) {
    if (row.state === State.FieldStart) {
      if (has(TRIM_LEADING_SPACE | WHITESPACE)) while (row.at < limit && trimmedAhead() === 1) row.at++;
      else if (dialect.separatorLength === 1) while (row.at + 16 <= limit && copyPlainFields()) {}
      if (row.at < tooFar && startField() === NEED_INPUT) return NEED_INPUT;
    }
    const inQuotes = row.state > State.Unquoted;
    const stop = inQuotes ? dialect.quote : dialect.separator;
    if (row.state === State.Gap) while (row.at < limit && isBlank(byteAt(row.at))) row.at++;
    else while (row.at < limit && copyPlainText(stop, limit)) {}
    if (row.at >= tooFar) {
      reportPlace(inQuotes ? row.fieldLine : cursor.line, row.fields + 1, 0);
      return inQuotes ? ROW_TOO_LONG_IN_QUOTES : ROW_TOO_LONG;
    }
    const byte = peek(0);
    if (byte === NOT_YET) return NEED_INPUT;
    const status = !inQuotes ? unquoted(byte) : row.state === State.Quoted ? quoted(byte) : strayed(byte);
    if (status !== OK) return status;
  }
  return OK;
}

function startField(): i32 {
  const byte = peek(0);
  if (byte === NOT_YET || (dialect.separatorLength > 1 && trimmedAhead() === NEED_INPUT)) return NEED_INPUT;
  row.fieldOffset = row.at - cursor.rowStart;
  row.fieldOutOffset = row.out - cursor.rowOut;
  row.fieldLine = row.line;
  row.state = is(byte, dialect.quote) ? State.Quoted : State.Unquoted;
  if (row.state === State.Quoted) row.at++;
  return OK;
}

function unquoted(byte: u32): i32 {
  if (byte === dialect.separator && dialect.separatorLength === 1 && !has(WHITESPACE))
    return endField(false, 1);
  const lineEnd = lineEndAhead(0);
  if (lineEnd !== 0) return lineEnd === 1 ? endField(true, 0) : NEED_INPUT;
  if (row.state === State.Gap) return endField(false, 0);
  const separator = separatorAhead(0);
  if (separator === NEED_INPUT) return NEED_INPUT;
  if (separator === 1) {
    if (!has(WHITESPACE)) return endField(false, dialect.separatorLength);
    row.state = State.Gap;
    return OK;
  }
  if (is(byte, dialect.quote) && has(REFUSE_BARE_QUOTES) && !row.bad) {
    return fault(BARE_QUOTE, row.line, row.fields + 1, 0);
  }
  return byte === BACKSLASH && has(BACKSLASH_ESCAPES) ? backslash() : copyCharacter();
}

function quoted(byte: u32): i32 {
  if (byte === END_OF_INPUT) {
    reopenAsText();
    return fault(UNCLOSED_QUOTE, row.fieldLine, row.fields + 1, 0);
  }
  if (has(MYSQL)) {
    if (byte === BACKSLASH) return backslash();
    if (byte === LF) row.line++;
  } else if (byte === CR || (byte === LF && byteAt(row.at - 1) !== CR)) row.line++;
  if (byte !== dialect.quote && !is(byte, dialect.escapeMark)) return copyCharacter();
  const next = peek(1);
  if (next === NOT_YET) return NEED_INPUT;
  if (next === dialect.quote || next === byte) return put(next, 2);
  if (byte !== dialect.quote) return put(byte, 1);
  const closes = fieldEndAhead(1);
  if (closes !== 0) return closes === 1 ? closeQuote() : NEED_INPUT;

  row.state = State.Strayed;
  // A quote that opens a field on a later line is sound. The fault is then the quote that was left open.
  const isUnclosed = row.line !== row.fieldLine && followsFieldEnd();
  const line = isUnclosed ? row.fieldLine : row.line;
  if (!has(LAZY_QUOTES)) return fault(isUnclosed ? UNCLOSED_QUOTE : STRAY_QUOTE, line, row.fields + 1, 0);
  if (row.toldOfStray) return OK;
  row.toldOfStray = true;
  reportPlace(line, row.fields + 1, 0);
  return KEPT_STRAY_QUOTE;
}

/**
 * After a stray quote all quotes are text, up to one that closes the field on the same line. If the
 * line ends first, or another quoted field seems to open, then the opening quote was text as well.
 */
function strayed(byte: u32): i32 {
  if (endsLine(byte)) return reopenAsText();
  if (byte !== dialect.quote) return copyCharacter();
  const closes = fieldEndAhead(1);
  if (closes !== 0) return closes === 1 ? closeQuote() : NEED_INPUT;
  return followsFieldEnd() ? reopenAsText() : put(byte, 1);
}

function closeQuote(): i32 {
  row.at++;
  row.state = State.Unquoted;
  return OK;
}

/** Goes back to read the open field as an unquoted one. */
function reopenAsText(): i32 {
  row.at = cursor.rowStart + row.fieldOffset;
  row.out = cursor.rowOut + row.fieldOutOffset;
  row.line = row.fieldLine;
  row.state = State.Unquoted;
  return OK;
}

/** This path sees invalid bytes too, which must not match a character that the dialect lacks. */
function is(byte: u32, character: u32): bool {
  return byte === character && character !== NONE;
}
