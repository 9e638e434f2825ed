// Top-level values that follow each other in any layout, and the way on after a bad one. As JSON Lines is
// such a sequence, that is the line after the one on which the bad value starts.
import { COMMA, digitAt, MINUS } from "../values/text";
import { byteAt, CR, LF, SPACE, TAB } from "../vectors";
import { valueEnd } from "./check";
import {
  BAD_VALUE,
  END_OF_VALUE,
  FIRST_ROW,
  GO_ON,
  NEEDS_INPUT,
  NEW_KEYS,
  OUTPUT_FULL,
  SPAN,
  SPAN_END,
} from "./contract";
import { BETWEEN, IN_BAD_LINE, reportFault, scan } from "./phase";
import { commitRow, readRow, reportRow, row } from "./row";
import { fail, fault, input, isYetToCome, STOP, tell } from "./state";
import { closes, isSpace, lineEnd, opens, QUOTE, scalarEnd, stringEnd } from "./tokens";

const BOM: u32 = 0xbfbbef;
/** How far beyond a value its line may still prove bad. */
const LOOKAHEAD: usize = 256;

namespace lines {
  /** Nothing but `indent` spaces precede the scanner on its line. */
  export let isFresh: bool = true;
  export let indent: u64 = 0;
  /** Lines that are indented further than this belong to a bad value. -1 where there is none. */
  export let badIndent: i64 = -1;
  /** The furthest line that a bad value has reached. */
  export let reach: u64 = 0;
  /** Values that start before this line must end on their own, or the same text could be read without end. */
  export let singleUntil: u64 = 0;
}

export function resetLines(): void {
  lines.isFresh = true;
  lines.indent = 0;
  lines.badIndent = -1;
  lines.reach = 0;
  lines.singleUntil = 0;
}

/** Moves to the next top-level value, past white space, byte-order marks and what is left of a bad value. */
export function findValue(): bool {
  for (let at = input.at; at < input.end; at++) {
    const byte = byteAt(at);
    if (byte === LF) {
      input.line++;
      lines.isFresh = true;
      lines.indent = 0;
    } else if (byte === SPACE || byte === TAB) lines.indent += <u64>lines.isFresh;
    else if (isBom(at)) at += 2;
    else if (byte !== CR) {
      input.at = at;
      if (lines.badIndent < 0) return true;
      if (<i64>lines.indent > lines.badIndent) at = lineEnd(at) - 1;
      else {
        lines.badIndent = -1;
        if (!closes(byte)) return true;
      }
      lines.isFresh = false;
    }
  }
  input.at = input.end;
  return false;
}

export function inRow(): i32 {
  const start = input.at;
  if (row.line < lines.singleUntil && !fitsItsLine(start)) return badRow(start);
  let status = readRow();
  if (status === GO_ON && byteAt(row.end) !== LF) status = checkRestOfLine(start, row.end);
  if (status === BAD_VALUE) return badRow(start);
  if (status !== GO_ON) return status;

  status = commitRow();
  if (status === NEW_KEYS) return status;
  lines.isFresh = false;
  scan.phase = BETWEEN;
  if (row.number > 1 || status > OUTPUT_FULL) return status;
  reportRow();
  tell(SPAN, start);
  tell(SPAN_END, row.end);
  return FIRST_ROW;
}

export function inBadLine(): i32 {
  input.at = lineEnd(input.at);
  if (input.at === input.end) return NEEDS_INPUT;
  scan.phase = BETWEEN;
  return GO_ON;
}

/**
 * `404 not found` and `{"a":1},` are bad lines, and not values with a fault after them. So a value that starts
 * a line, and any number or word, counts only if what follows could be the next value.
 */
function checkRestOfLine(start: usize, end: usize): i32 {
  const isBare = !opens(byteAt(start)) && byteAt(start) !== QUOTE;
  if (!isBare && (!lines.isFresh || input.line > row.line)) return GO_ON;
  let next = end;
  while (byteAt(next) === SPACE || byteAt(next) === CR || byteAt(next) === TAB) next++;
  let decisive = next;
  const isString = byteAt(next) === QUOTE;
  let isSound = !isString && mayFollow(next);
  if (isString || (!isSound && (next > end || !isBare))) {
    decisive = isString ? stringEnd(next + 1) : scalarEnd(next);
    isSound = decisive !== 0 && (mayFollow(decisive) || (isString && startsScalar(decisive)));
    if (decisive === 0) decisive = fault.at;
  }
  if (decisive - end > LOOKAHEAD) return GO_ON;
  if (isYetToCome(decisive)) return NEEDS_INPUT;
  if (isSound) return GO_ON;
  fail(next, END_OF_VALUE);
  return BAD_VALUE;
}

function mayFollow(at: usize): bool {
  const byte = byteAt(at);
  return at >= input.end || opens(byte) || byte === QUOTE || isSpace(byte) || isBom(at);
}

function startsScalar(at: usize): bool {
  const byte = byteAt(at);
  return digitAt(at) < 10 || byte === MINUS || byte === 0x74 || byte === 0x66 || byte === 0x6e; // t, f, n
}

function badRow(start: usize): i32 {
  reportFault(row.number, row.line);
  if (input.line > row.line) {
    if (row.line < lines.reach) lines.singleUntil = input.line;
    lines.reach = max(lines.reach, input.line);
  }
  // Read line by line, the rest of a pretty-printed value would give its parts as values.
  const wentOn = input.line > row.line || (row.line < lines.singleUntil && byteAt(fault.at) === LF);
  if (wentOn && endsOpen(lineEnd(start))) lines.badIndent = lines.indent;
  input.line = row.line;
  scan.phase = IN_BAD_LINE;
  return BAD_VALUE;
}

function endsOpen(end: usize): bool {
  let last = end - 1;
  while (isSpace(byteAt(last))) last--;
  return opens(byteAt(last)) || byteAt(last) === COMMA;
}

/** The line's end is in the input, as a bad value before it has been read past it. */
function fitsItsLine(start: usize): bool {
  const end = lineEnd(start);
  store<u8>(end, STOP);
  const fits = valueEnd(start) !== 0;
  store<u8>(end, LF);
  return fits;
}

function isBom(at: usize): bool {
  return (load<u32>(at) & 0xffffff) === BOM;
}
