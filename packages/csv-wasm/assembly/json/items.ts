// The items of an array as rows.
import { EXPECTED, FOUND } from "../contract";
import { report } from "../report";
import { COMMA } from "../values/text";
import { BACKSLASH, byteAt, LF } from "../vectors";
import {
  AFTER_ITEM,
  BAD_VALUE,
  BROKEN,
  END_OF_VALUE,
  FAULT_LINE,
  GO_ON,
  NEEDS_INPUT,
  NEW_KEYS,
  REST_OF_STRING,
  UNDER_PATH,
  VALUE,
} from "./contract";
import { broken, leaveValue } from "./path";
import {
  BEFORE_FIRST_ITEM,
  BEFORE_ITEM,
  BEHIND_ITEM,
  BETWEEN,
  foundAtFault,
  IN_BAD_ITEM,
  IN_ITEM,
  reportFault,
  scan,
} from "./phase";
import { beginRow, commitRow, readRow, reportRow, row, rules, tooLong } from "./row";
import { fail, fault, input, isYetToCome, tell } from "./state";
import { CLOSE_BRACKET, closes, isSpace, OPEN_BRACE, opens, QUOTE, skipSpace } from "./tokens";

/** A bad item is passed by its brackets and quotes alone. Its fault is told once its end is found. */
namespace bad {
  export let expected: i32 = 0;
  export let found: u64 = 0;
  export let line: u64 = 0;
  export let length: usize = 0;
  export let depth: i32 = 0;
  export let isInString: bool = false;
}

export function beforeItem(): i32 {
  input.at = skipSpace(input.at);
  if (isYetToCome(input.at)) return NEEDS_INPUT;
  const byte = byteAt(input.at);
  if (byte === CLOSE_BRACKET && scan.phase === BEFORE_FIRST_ITEM) return closeArray();
  if (byte === COMMA || closes(byte) || input.at === input.end) return broken(VALUE);
  beginRow();
  scan.phase = IN_ITEM;
  return GO_ON;
}

export function inItem(): i32 {
  let status = readRow();
  if (status === GO_ON && !opens(byteAt(input.at)) && byteAt(input.at) !== QUOTE && !endsItem(row.end)) {
    fail(row.end, END_OF_VALUE);
    status = BAD_VALUE;
  }
  if (status === BAD_VALUE) return beginBadItem();
  if (status !== GO_ON) return status;
  status = commitRow();
  if (status !== NEW_KEYS) scan.phase = BEHIND_ITEM;
  return status;
}

export function behindItem(): i32 {
  input.at = skipSpace(input.at);
  if (isYetToCome(input.at)) return NEEDS_INPUT;
  const byte = byteAt(input.at);
  if (byte === CLOSE_BRACKET) return closeArray();
  if (byte !== COMMA) return broken(AFTER_ITEM);
  input.at++;
  scan.phase = BEFORE_ITEM;
  return GO_ON;
}

export function inBadItem(): i32 {
  const start = input.at;
  let at = start + bad.length;
  for (; at < input.end; at++) {
    if (at - start > rules.maxRowBytes) return tooLong();
    const byte = byteAt(at);
    if (byte === LF && scan.layout === UNDER_PATH && input.line === scan.topLine) {
      // Replies with one on each line, of which this one is cut.
      if (isYetToCome(at + 1)) break;
      if (byteAt(at + 1) === OPEN_BRACE) return endBadItem(at, BETWEEN);
    }
    if (bad.isInString) {
      if (byte === BACKSLASH) at++;
      else if (byte === LF) return breakAt(at, input.line);
      else if (byte === QUOTE) {
        bad.isInString = false;
        if (bad.depth === 0) return endBadItem(at + 1, BEHIND_ITEM);
      }
    } else if (byte === QUOTE) bad.isInString = true;
    else if (opens(byte)) bad.depth++;
    else if (bad.depth === 0) {
      if (endsItem(at)) return endBadItem(at, BEHIND_ITEM);
    } else if (byte === LF) input.line++;
    else if (closes(byte) && --bad.depth === 0) return endBadItem(at + 1, BEHIND_ITEM);
  }
  bad.length = at - start;
  return input.isFinal ? breakAt(input.end, row.line) : NEEDS_INPUT;
}

function closeArray(): i32 {
  input.at++;
  if (scan.layout === UNDER_PATH) return leaveValue();
  scan.phase = BETWEEN;
  return GO_ON;
}

/** Not so at the end of the input, where a number may have lost digits. */
function endsItem(at: usize): bool {
  const byte = byteAt(at);
  return byte === COMMA || byte === CLOSE_BRACKET || isSpace(byte);
}

function beginBadItem(): i32 {
  bad.expected = fault.expected;
  bad.found = foundAtFault();
  bad.line = input.line;
  bad.length = 0;
  bad.depth = 0;
  bad.isInString = false;
  input.line = row.line;
  scan.phase = IN_BAD_ITEM;
  return GO_ON;
}

function endBadItem(end: usize, next: i32): i32 {
  input.at = end;
  scan.phase = next;
  reportRow();
  report(EXPECTED, bad.expected);
  report(FOUND, bad.found);
  tell(FAULT_LINE, bad.line);
  return BAD_VALUE;
}

function breakAt(at: usize, line: u64): i32 {
  fail(at, REST_OF_STRING);
  reportFault(row.number, line);
  return BROKEN;
}
