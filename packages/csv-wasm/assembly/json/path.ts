// The objects around the rows. Values off the path are checked as they pass and never held, so a reply of
// any size takes no memory.
import { compareBytes } from "../cells/compare";
import { AT_FIELD, AT_LINE, AT_ROW, FIELD_END, FOUND } from "../contract";
import { report } from "../report";
import { COMMA } from "../values/text";
import { byteAt } from "../vectors";
import { checker, resumeValue, valueEnd } from "./check";
import {
  AFTER_MEMBER,
  BAD_VALUE,
  BROKEN,
  COLON,
  GO_ON,
  KEY,
  LISTED_BYTES,
  MAX_DEPTH,
  NEEDS_INPUT,
  NO_PATH,
  TOO_DEEP,
  UNDER_PATH,
} from "./contract";
import { copied, copyString } from "./copy";
import {
  BEFORE_FIRST_ITEM,
  BEFORE_FIRST_KEY,
  BEFORE_KEY,
  BEHIND_KEY,
  BEHIND_MEMBER,
  BETWEEN,
  IN_BAD_LINE,
  IN_KEY,
  OFF_PATH,
  ON_PATH,
  reportFault,
  scan,
} from "./phase";
import { batch, holdValue, row } from "./row";
import { fail, fault, input, isYetToCome } from "./state";
import { CLOSE_BRACE, COLON_MARK, OPEN_BRACE, OPEN_BRACKET, QUOTE, skipSpace } from "./tokens";

export namespace path {
  export let keys: usize = 0;
  export let length: i32 = 0;
  export let listed: usize = 0;
}

/** The way through the current top-level value. */
namespace way {
  /** How many objects are open. */
  export let level: i32 = 0;
  /** The most keys of the path that have been followed, and the first byte of the value there. */
  export let reached: i32 = 0;
  export let first: u32 = 0;
  export let hadRows: bool = false;
  export let isKeyOfPath: bool = false;
  export let isPassing: bool = false;
}

export function beginTopValue(): void {
  way.level = 0;
  way.reached = 0;
  way.hadRows = false;
  way.isPassing = false;
  scan.phase = ON_PATH;
}

export function onPath(): i32 {
  input.at = skipSpace(input.at);
  if (isYetToCome(input.at)) return NEEDS_INPUT;
  const first = byteAt(input.at);
  if (way.level >= way.reached) {
    way.reached = way.level;
    way.first = first;
  }
  if (first === OPEN_BRACE) {
    store<u32>(path.listed + <usize>way.level * LISTED_BYTES, 0);
    way.level++;
    scan.phase = BEFORE_FIRST_KEY;
  } else if (first === OPEN_BRACKET && way.level === path.length) {
    way.hadRows = true;
    scan.phase = BEFORE_FIRST_ITEM;
  } else scan.phase = OFF_PATH;
  if (scan.phase !== OFF_PATH) input.at++;
  return GO_ON;
}

export function beforeKey(): i32 {
  input.at = skipSpace(input.at);
  if (isYetToCome(input.at)) return NEEDS_INPUT;
  const byte = byteAt(input.at);
  if (byte === CLOSE_BRACE && scan.phase === BEFORE_FIRST_KEY) return closeObject();
  if (byte !== QUOTE) return broken(KEY);
  row.line = input.line;
  row.checked = 0;
  scan.phase = IN_KEY;
  return GO_ON;
}

export function inKey(): i32 {
  const status = holdValue();
  if (status !== GO_ON) return status === BAD_VALUE ? brokenAtFault() : status;
  listKey(input.at, row.end - input.at);
  copyString(input.at + 1, batch.end);
  way.isKeyOfPath = way.level <= path.length && isKeyOfPath(batch.end, copied.end - batch.end);
  input.at = row.end;
  scan.phase = BEHIND_KEY;
  return GO_ON;
}

export function behindKey(): i32 {
  input.at = skipSpace(input.at);
  if (isYetToCome(input.at)) return NEEDS_INPUT;
  if (byteAt(input.at) !== COLON_MARK) return broken(COLON);
  input.at++;
  scan.phase = way.isKeyOfPath ? ON_PATH : OFF_PATH;
  return GO_ON;
}

export function offPath(): i32 {
  const end = way.isPassing ? resumeValue(input.at) : valueEnd(input.at);
  way.isPassing = end === 0;
  if (end !== 0) {
    input.at = end;
    return leaveValue();
  }
  if (!isYetToCome(fault.at)) return brokenAtFault();
  input.at = checker.at;
  if (checker.depth <= <usize>MAX_DEPTH) return NEEDS_INPUT;
  reportTopValue();
  return TOO_DEEP;
}

export function behindMember(): i32 {
  input.at = skipSpace(input.at);
  if (isYetToCome(input.at)) return NEEDS_INPUT;
  const byte = byteAt(input.at);
  if (byte === CLOSE_BRACE) return closeObject();
  if (byte !== COMMA) return broken(AFTER_MEMBER);
  input.at++;
  scan.phase = BEFORE_KEY;
  return GO_ON;
}

/** After any value outside the rows. */
export function leaveValue(): i32 {
  scan.phase = way.level > 0 ? BEHIND_MEMBER : BETWEEN;
  if (way.level > 0 || way.hadRows) return GO_ON;
  reportTopValue();
  report(AT_FIELD, way.reached);
  report(FOUND, way.first);
  return NO_PATH;
}

/** A fault at `input.at`, outside the rows. */
export function broken(expected: i32): i32 {
  fail(input.at, expected);
  return brokenAtFault();
}

/** It ends the reading, unless it looks like a bad or cut line among replies with one on each line. */
function brokenAtFault(): i32 {
  reportFault(row.number + 1, input.line);
  if (scan.layout !== UNDER_PATH || fault.at >= input.end) return BROKEN;
  if (input.line === scan.topLine) scan.phase = IN_BAD_LINE;
  else if (input.line === scan.topLine + 1 && byteAt(fault.at) === OPEN_BRACE) {
    report(AT_LINE, scan.topLine);
    scan.phase = BETWEEN;
  } else return BROKEN;
  input.at = fault.at;
  return BAD_VALUE;
}

function closeObject(): i32 {
  input.at++;
  way.level--;
  return leaveValue();
}

function reportTopValue(): void {
  report(AT_ROW, row.number + 1);
  report(AT_LINE, scan.topLine);
}

function isKeyOfPath(at: usize, length: usize): bool {
  let key = path.keys;
  for (let level = 1; level < way.level; key++) level += <i32>(byteAt(key) === FIELD_END);
  return compareBytes(at, length, key, length) === 0 && byteAt(key + length) === FIELD_END;
}

/** Keeps the first keys of each open object, for the error if the path is not there. */
function listKey(at: usize, length: usize): void {
  const list = path.listed + <usize>(way.level - 1) * LISTED_BYTES;
  const used = <usize>load<u32>(list);
  if (way.hadRows || used + length + 4 >= <usize>LISTED_BYTES) return;
  memory.copy(list + 4 + used, at, length);
  store<u8>(list + 4 + used + length, COMMA);
  store<u32>(list, used + length + 1);
}
