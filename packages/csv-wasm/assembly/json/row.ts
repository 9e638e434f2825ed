// One row, from its first byte at `input.at` to the batch. It is tried at once, as most rows are whole and
// sound. One that fails is held, and only the checker goes on with it until it is whole or proves bad.
import { AT_FIELD, AT_LINE, AT_ROW, EXPECTED, FOUND } from "../contract";
import { report } from "../report";
import { COMMA } from "../values/text";
import { byteAt, LF } from "../vectors";
import { arrayToCells, made, objectToCells, refuse, table } from "./cells";
import { checker, resumeValue, valueEnd } from "./check";
import {
  BAD_VALUE,
  BATCH_BYTES,
  BATCH_ROWS,
  GO_ON,
  KEYS_FULL,
  NEEDS_INPUT,
  NEW_KEYS,
  NOT_A_ROW,
  OTHER_VALUES,
  OUTPUT_FULL,
  QUESTIONS,
  SPAN,
  SPAN_END,
  TO_CELLS,
  TO_ITEMS,
  TO_KEYS,
  TO_LINES,
  TO_TEXT,
  TOO_DEEP_TO_FLATTEN,
  TOO_LONG,
  TOO_WIDE,
  WRONG_WIDTH,
} from "./contract";
import { copied, copyCompact, copyText } from "./copy";
import { keys } from "./keys";
import { fault, input, isYetToCome, tell } from "./state";
import { OPEN_BRACE, opens } from "./tokens";

export namespace rules {
  export let product: i32 = TO_CELLS;
  export let maxRowBytes: usize = 0;
  export let maxFields: i32 = 0;
  export let fieldsPerRow: i32 = -1;
  /** The opening bracket that all rows must have, once there has been one. */
  export let bracket: u32 = 0;
}

export namespace row {
  export let number: u64 = 0;
  export let line: u64 = 0;
  /** How far the checker has come in a held value, or 0. */
  export let checked: usize = 0;
  export let end: usize = 0;
}

export namespace batch {
  export let start: usize = 0;
  export let end: usize = 0;
  export let rows: usize = 0;
  export let places: usize = 0;
}

export function beginRow(): void {
  row.number++;
  row.line = input.line;
  row.checked = 0;
}

/** GO_ON means that the value is JSON and ends at `row.end`. It is not in the batch until `commitRow`. */
export function readRow(): i32 {
  if (row.checked > 0) {
    const status = holdValue();
    if (status !== GO_ON) return status;
  }
  input.line = row.line;
  row.end = attempt(input.at, batch.end);
  if (row.end !== 0) return row.end - input.at > rules.maxRowBytes ? tooLong() : GO_ON;
  if (made.refusal === KEYS_FULL) return KEYS_FULL;
  input.line = row.line;
  return holdValue();
}

/** Checks the value at `input.at`, which stays in the input until it is whole, and so has a limit. */
export function holdValue(): i32 {
  const start = input.at;
  row.end = row.checked > 0 ? resumeValue(start + row.checked - 1) : valueEnd(start);
  row.checked = 0;
  if ((row.end === 0 ? fault.at : row.end) - start > rules.maxRowBytes) return tooLong();
  if (row.end !== 0) return GO_ON;
  if (!isYetToCome(fault.at)) return BAD_VALUE;
  row.checked = checker.at - start + 1;
  return NEEDS_INPUT;
}

/** Adds the row to the batch or refuses it, and moves past it. After NEW_KEYS it has to be read again. */
export function commitRow(): i32 {
  if (rules.product <= TO_KEYS) {
    const first = byteAt(input.at);
    if (keys.questions > 0 && made.refusal !== NOT_A_ROW) {
      tell(QUESTIONS, keys.questions);
      report(FOUND, rules.bracket);
      reportRow();
      return NEW_KEYS;
    }
    if (rules.product === TO_CELLS) checkShape(first);
    else if (first !== OPEN_BRACE) tell(OTHER_VALUES, 1);
  }
  input.at = row.end;
  if (made.refusal !== GO_ON) {
    reportRow();
    report(AT_FIELD, made.culprit);
    return made.refusal;
  }
  if (made.end === batch.end) return GO_ON;
  const place = batch.places + batch.rows++ * 16;
  store<f64>(place, <f64>(<i64>row.number));
  store<f64>(place, <f64>(<i64>row.line), 8);
  batch.end = made.end;
  return batch.rows === <usize>BATCH_ROWS || batch.end - batch.start > <usize>BATCH_BYTES
    ? OUTPUT_FULL
    : GO_ON;
}

export function reportRow(): void {
  report(AT_ROW, row.number);
  report(AT_LINE, row.line);
}

export function tooLong(): i32 {
  reportRow();
  tell(SPAN, input.at);
  tell(SPAN_END, input.at + rules.maxRowBytes);
  return TOO_LONG;
}

function attempt(start: usize, output: usize): usize {
  made.refusal = GO_ON;
  made.end = output;
  if (rules.product >= TO_TEXT) return valueToText(start, output);
  const first = byteAt(start);
  keys.questions = 0;
  copied.hasHalfSurrogate = false;
  if (rules.product === TO_KEYS) return first === OPEN_BRACE ? objectToCells(start, output) : valueEnd(start);
  if (!opens(first) || (first !== rules.bracket && rules.bracket !== 0)) {
    refuse(NOT_A_ROW, first);
    return valueEnd(start);
  }
  return first === OPEN_BRACE ? objectToCells(start, output) : arrayToCells(start, output);
}

function valueToText(start: usize, output: usize): usize {
  input.wasSpaced = false;
  const end = valueEnd(start);
  if (end === 0) return 0;
  store<u16>(output, COMMA | (LF << 8));
  if (rules.product === TO_TEXT) made.end = copyText(start, end, output + 1);
  else made.end = copyCompact(start, end, rules.product === TO_ITEMS ? output + 2 : output);
  if (rules.product === TO_LINES) store<u8>(made.end++, LF);
  return end;
}

function checkShape(first: u32): void {
  if (made.refusal === NOT_A_ROW || made.refusal === TOO_DEEP_TO_FLATTEN) return;
  rules.bracket = first;
  const fields = made.fields;
  if (fields === 0) return;
  if (rules.fieldsPerRow === 0) rules.fieldsPerRow = table.columns > 0 ? table.columns : fields;
  const isTooWide = fields > rules.maxFields;
  if (!isTooWide && (rules.fieldsPerRow < 0 || fields === rules.fieldsPerRow)) return;
  refuse(isTooWide ? TOO_WIDE : WRONG_WIDTH, 0);
  report(FOUND, fields);
  report(EXPECTED, isTooWide ? rules.maxFields : rules.fieldsPerRow);
}
