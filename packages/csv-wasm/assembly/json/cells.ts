// Checks an object or an array, and writes it as a row of cells in the same pass. Nothing here can stop
// halfway: a row that is cut or bad just fails, and the checker then finds out which.
import { FIELD_END, ROW_END, TAG_BOOLEAN, TAG_MISSING, TAG_NESTED, TAG_NULL, TAG_NUMBER } from "../contract";
import { COMMA } from "../values/text";
import { byteAt, splat } from "../vectors";
import { valueEnd } from "./check";
import {
  BRANCH,
  COLUMN,
  COLUMN_BYTES,
  DROPPED,
  GO_ON,
  HALF_SURROGATE,
  KEYS_FULL,
  MAX_FLAT_DEPTH,
  PARENT,
  REFUSED,
  TEXT_LENGTH,
  TOO_DEEP_TO_FLATTEN,
  TWO_VALUES,
  UNKNOWN_KEY,
} from "./contract";
import { copied, copyCompact, copyString, copyText } from "./copy";
import { ask, FIRST, fieldOf, isKeyAt, keys, lookUp, NEXT, NO_KEY, NO_ROOM, ROOT } from "./keys";
import { input } from "./state";
import {
  CLOSE_BRACE,
  CLOSE_BRACKET,
  COLON_MARK,
  NULL,
  OPEN_BRACE,
  opens,
  QUOTE,
  scalarEnd,
  skipSpace,
  stringEnd,
} from "./tokens";

export namespace table {
  export let flattens: bool = false;
  export let hasTags: bool = false;
  export let columns: i32 = 0;
  /** For each column: the attempt that gave it a value last, and where that starts and ends. */
  export let slots: usize = 0;
  export let attempt: u32 = 0;
}

/** The outcome of an attempt at a row. */
export namespace made {
  export let end: usize = 0;
  export let fields: i32 = 0;
  /** The first reason why it cannot be a row although it is JSON, and the key or column concerned. */
  export let refusal: i32 = GO_ON;
  export let culprit: usize = 0;
}

/** Returns the end of the object at `start`, or 0. Keys without a column are left as questions. */
export function objectToCells(start: usize, output: usize): usize {
  const attempt = ++table.attempt;
  const line = input.line;
  let at = skipSpace(start + 1);
  let out = output;
  let nextColumn = 0;
  let isInOrder = true;
  let parent = ROOT;
  let depth = 1;
  /** Where the likely next key is noted. */
  let forecast = keys.at + ROOT + FIRST;

  if (byteAt(at) === CLOSE_BRACE) at++;
  else {
    while (true) {
      if (byteAt(at++) !== QUOTE) return 0;
      let key = <usize>load<u32>(forecast);
      if (!isKeyAt(key, at)) {
        key = lookUp(parent, at);
        if (key === NO_ROOM) made.refusal = KEYS_FULL;
        if (key <= NO_KEY) return 0;
        store<u32>(forecast, key);
      }
      at = skipSpace(at + fieldOf(key, TEXT_LENGTH));
      if (byteAt(at) !== COLON_MARK) return 0;
      at = skipSpace(at + 1);

      if (table.flattens && byteAt(at) === OPEN_BRACE && !isEmptyObject(at)) {
        if (depth++ === MAX_FLAT_DEPTH) return passTooDeep(start, line);
        parent = key;
        forecast = keys.at + key + FIRST;
        at = skipSpace(at + 1);
        continue;
      }
      const column = <i32>fieldOf(key, COLUMN);
      if (column < 0) {
        if (column !== DROPPED) noteKeyWithoutColumn(key, column, at);
        at = passValue(at);
        if (at === 0) return 0;
      } else {
        const slot = table.slots + <usize>column * COLUMN_BYTES;
        if (column < nextColumn) {
          isInOrder = false;
          if (table.flattens && load<u32>(slot) === attempt) refuse(TWO_VALUES, key);
        } else {
          if (column > nextColumn) out = emptyFields(column - nextColumn, out);
          nextColumn = column + 1;
        }
        at = valueToCell(at, out, column);
        if (at === 0) return 0;
        store<u32>(slot, attempt);
        store<u32>(slot, out, 4);
        out = copied.end;
        store<u32>(slot, out, 8);
        store<u8>(out++, FIELD_END);
      }

      at = skipSpace(at);
      while (byteAt(at) === CLOSE_BRACE && parent !== ROOT) {
        depth--;
        key = parent;
        parent = fieldOf(key, PARENT);
        at = skipSpace(at + 1);
      }
      const next = byteAt(at++);
      if (next === CLOSE_BRACE) break;
      if (next !== COMMA) return 0;
      forecast = keys.at + key + NEXT;
      at = skipSpace(at);
    }
  }
  endRow(isInOrder ? emptyFields(table.columns - nextColumn, out) : putInOrder(output, out), table.columns);
  return at;
}

/** Returns the end of the array at `start`, or 0. */
export function arrayToCells(start: usize, output: usize): usize {
  let at = skipSpace(start + 1);
  let out = output;
  let fields = 0;
  if (byteAt(at) !== CLOSE_BRACKET) {
    while (true) {
      at = valueToCell(at, out, fields++);
      if (at === 0) return 0;
      out = copied.end;
      store<u8>(out++, FIELD_END);
      at = skipSpace(at);
      if (byteAt(at) === CLOSE_BRACKET) break;
      if (byteAt(at) !== COMMA) return 0;
      at = skipSpace(at + 1);
    }
  }
  endRow(out, fields);
  return at + 1;
}

export function refuse(reason: i32, culprit: usize): void {
  if (made.refusal !== GO_ON) return;
  made.refusal = reason;
  made.culprit = culprit;
}

/** A string's characters, nothing for null, and otherwise the value's text. Unless it fails, they end at `copied.end`. */
function valueToCell(at: usize, out: usize, column: i32): usize {
  const first = byteAt(at);
  if (first === QUOTE) {
    const end = copyString(at + 1, out);
    if (copied.hasHalfSurrogate) refuse(HALF_SURROGATE, column);
    return end;
  }
  if (table.hasTags) store<u8>(out, tagOf(first));
  const text = out + <usize>table.hasTags;
  if (opens(first)) return nestedToCell(at, text);
  const end = scalarEnd(at);
  copied.end = end === 0 || load<u32>(at) === NULL ? text : copyText(at, end, text);
  return end;
}

/** The tag of a value that is not a string, by its first character. */
function tagOf(first: u32): i32 {
  if (first <= 0x39) return TAG_NUMBER; // 9
  return opens(first) ? TAG_NESTED : first === 0x6e ? TAG_NULL : TAG_BOOLEAN; // n
}

function nestedToCell(at: usize, out: usize): usize {
  input.wasSpaced = false;
  const end = valueEnd(at);
  copied.end = end === 0 ? out : copyCompact(at, end, out);
  return end;
}

/** Refuses the object that starts at `start`, on `line`, and returns its end. None of its keys is asked about. */
function passTooDeep(start: usize, line: u64): usize {
  made.refusal = TOO_DEEP_TO_FLATTEN;
  keys.questions = 0;
  input.line = line;
  return valueEnd(start);
}

function passValue(at: usize): usize {
  const first = byteAt(at);
  if (first === QUOTE) return stringEnd(at + 1);
  return opens(first) ? valueEnd(at) : scalarEnd(at);
}

function noteKeyWithoutColumn(key: usize, answer: i32, value: usize): void {
  const isSolid = !table.flattens || (load<u32>(value) !== NULL && byteAt(value) !== OPEN_BRACE);
  if (answer === REFUSED) refuse(UNKNOWN_KEY, key);
  else if (answer !== BRANCH || isSolid) ask(key, isSolid, table.attempt);
}

function isEmptyObject(start: usize): bool {
  const line = input.line;
  const isEmpty = byteAt(skipSpace(start + 1)) === CLOSE_BRACE;
  input.line = line;
  return isEmpty;
}

/** The cells of keys that an object lacks. */
function emptyFields(count: i32, out: usize): usize {
  if (table.hasTags) {
    const end = out + <usize>count * 2;
    for (let at = out; at < end; at += 16) v128.store(at, i16x8.splat(<i16>(TAG_MISSING | (FIELD_END << 8))));
    return end;
  }
  v128.store(out, splat(FIELD_END));
  if (count > 16) memory.fill(out, <u8>FIELD_END, count);
  return out + <usize>count;
}

/** Builds the row anew behind its values, moves it into their place, and returns its end. */
function putInOrder(start: usize, end: usize): usize {
  let out = end;
  const last = table.slots + <usize>table.columns * COLUMN_BYTES;
  for (let slot = table.slots; slot < last; slot += COLUMN_BYTES) {
    if (load<u32>(slot) === table.attempt) out = copyText(load<u32>(slot, 4), load<u32>(slot, 8), out);
    else if (table.hasTags) store<u8>(out++, TAG_MISSING);
    store<u8>(out++, FIELD_END);
  }
  memory.copy(start, end, out - end);
  return start + (out - end);
}

function endRow(end: usize, fields: i32): void {
  if (fields > 0) store<u8>(end - 1, ROW_END);
  made.end = end;
  made.fields = fields;
}
