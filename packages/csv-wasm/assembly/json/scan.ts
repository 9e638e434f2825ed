import { CONSUMED, PRODUCED, ROWS } from "../contract";
import { characterLength, validTextEnd } from "../read/utf8";
import { report } from "../report";
import { byteAt } from "../vectors";
import { table } from "./cells";
import { checker } from "./check";
import {
  ARRAYS,
  COLUMN_SLOTS,
  COLUMNS,
  DEPTH,
  FIELDS_PER_ROW,
  FIRST_ARRAY,
  FLATTENS,
  GO_ON,
  LAYOUT,
  LISTED_KEYS,
  MAX_FIELDS,
  MAX_ROW_BYTES,
  NEEDS_INPUT,
  NEXT_ARRAY,
  PATH,
  PATH_LENGTH,
  PLACES,
  PRODUCT,
  ROWS_SEEN,
  SEQUENCE,
  STACK,
  TAGS,
  UNDER_PATH,
} from "./contract";
import { beforeItem, behindItem, inBadItem, inItem } from "./items";
import {
  beforeKey,
  beginTopValue,
  behindKey,
  behindMember,
  broken,
  inKey,
  offPath,
  onPath,
  path,
} from "./path";
import {
  BEFORE_FIRST_ITEM,
  BEFORE_FIRST_KEY,
  BEFORE_ITEM,
  BEFORE_KEY,
  BEHIND_ITEM,
  BEHIND_KEY,
  BETWEEN,
  IN_BAD_ITEM,
  IN_BAD_LINE,
  IN_ITEM,
  IN_KEY,
  IN_ROW,
  OFF_PATH,
  ON_PATH,
  scan,
} from "./phase";
import { batch, beginRow, row, rules } from "./row";
import { findValue, inBadLine, inRow, resetLines } from "./sequence";
import { input, SLOTS, STOP, setting, tell } from "./state";
import { OPEN_BRACKET } from "./tokens";

export function jsonSlotsAddress(): usize {
  return SLOTS;
}

/** Starts an input, with the settings in the slots. */
export function openJson(): void {
  scan.layout = setting(LAYOUT);
  scan.phase = BETWEEN;
  scan.topLine = 0;
  rules.product = setting(PRODUCT);
  rules.maxRowBytes = setting(MAX_ROW_BYTES);
  rules.maxFields = setting(MAX_FIELDS);
  rules.fieldsPerRow = setting(FIELDS_PER_ROW);
  rules.bracket = 0;
  table.flattens = setting(FLATTENS) !== 0;
  table.hasTags = setting(TAGS) !== 0;
  table.attempt = 0;
  path.keys = setting(PATH);
  path.length = setting(PATH_LENGTH);
  path.listed = setting(LISTED_KEYS);
  batch.places = setting(PLACES);
  input.line = 1;
  row.number = 0;
  checker.depth = 0;
  resetLines();
}

/** Puts STOP in place of each invalid byte, and returns the end of the whole characters. */
export function markInvalidText(start: usize, end: usize, isFinal: bool): usize {
  let at = validTextEnd(start, end, false);
  while (at < end && (isFinal || characterLength(at, end) < 0)) {
    store<u8>(at, STOP);
    at = validTextEnd(at + 1, end, false);
  }
  return at;
}

/**
 * Reads the marked text in [start, end), and writes a batch to `output`. That needs room for BATCH_BYTES, and
 * twice the text and four bytes a column. The bytes that were not consumed must start the next call's text.
 */
export function scanJson(start: usize, end: usize, output: usize, isFinal: bool): i32 {
  input.at = start;
  input.end = end;
  input.isFinal = isFinal;
  batch.start = output;
  batch.end = output;
  batch.rows = 0;
  table.columns = setting(COLUMNS);
  table.slots = setting(COLUMN_SLOTS);
  checker.stack = setting(STACK);

  const covered = byteAt(end);
  store<u8>(end, STOP);
  let status: i32;
  do status = step();
  while (status === GO_ON);
  store<u8>(end, covered);

  report(CONSUMED, input.at - start);
  report(PRODUCED, batch.end - output);
  report(ROWS, batch.rows);
  tell(DEPTH, checker.depth);
  tell(ROWS_SEEN, row.number);
  return status;
}

function step(): i32 {
  switch (scan.phase) {
    case BETWEEN:
      return between();
    case IN_ROW:
      return inRow();
    case IN_BAD_LINE:
      return inBadLine();
    case BEFORE_FIRST_ITEM:
    case BEFORE_ITEM:
      return beforeItem();
    case IN_ITEM:
      return inItem();
    case IN_BAD_ITEM:
      return inBadItem();
    case BEHIND_ITEM:
      return behindItem();
    case ON_PATH:
      return onPath();
    case BEFORE_FIRST_KEY:
    case BEFORE_KEY:
      return beforeKey();
    case IN_KEY:
      return inKey();
    case BEHIND_KEY:
      return behindKey();
    case OFF_PATH:
      return offPath();
    default:
      return behindMember();
  }
}

function between(): i32 {
  const isFirst = scan.topLine === 0;
  if (!findValue())
    return isFirst && input.isFinal && scan.layout === ARRAYS ? broken(FIRST_ARRAY) : NEEDS_INPUT;
  scan.topLine = input.line;
  if (scan.layout === SEQUENCE) {
    beginRow();
    scan.phase = IN_ROW;
  } else if (scan.layout === UNDER_PATH) beginTopValue();
  else if (byteAt(input.at) === OPEN_BRACKET) {
    input.at++;
    scan.phase = BEFORE_FIRST_ITEM;
  } else return broken(isFirst ? FIRST_ARRAY : NEXT_ARRAY);
  return GO_ON;
}
