// Where the scanner is, outside the rows. Each phase has a step, which consumes what it can.
//
//   sequence   BETWEEN ─▶ IN_ROW ─▶ BETWEEN            a bad row: ─▶ IN_BAD_LINE ─▶ BETWEEN
//   arrays     BETWEEN ─▶ BEFORE_ITEM ─▶ IN_ITEM ─▶ BEHIND_ITEM ─▶ BEFORE_ITEM or BETWEEN
//   path       BETWEEN ─▶ ON_PATH ─▶ BEFORE_KEY ─▶ IN_KEY ─▶ BEHIND_KEY ─▶ ON_PATH or OFF_PATH ─▶ BEHIND_MEMBER
import { AT_LINE, AT_ROW, EXPECTED, FOUND } from "../contract";
import { report } from "../report";
import { FAULT_LINE, SEQUENCE } from "./contract";
import { fault, input, tell } from "./state";

export const BETWEEN = 0;
export const IN_ROW = 1;
export const IN_BAD_LINE = 2;
export const BEFORE_FIRST_ITEM = 3;
export const BEFORE_ITEM = 4;
export const IN_ITEM = 5;
export const IN_BAD_ITEM = 6;
export const BEHIND_ITEM = 7;
export const ON_PATH = 8;
export const BEFORE_FIRST_KEY = 9;
export const BEFORE_KEY = 10;
export const IN_KEY = 11;
export const BEHIND_KEY = 12;
export const OFF_PATH = 13;
export const BEHIND_MEMBER = 14;

export namespace scan {
  export let layout: i32 = SEQUENCE;
  export let phase: i32 = BETWEEN;
  /** The line on which the latest top-level value starts, or 0 before the first. */
  export let topLine: u64 = 0;
}

/** Reports the noted fault as one of this row, which starts on this line. */
export function reportFault(row: u64, line: u64): void {
  report(AT_ROW, row);
  report(AT_LINE, line);
  report(EXPECTED, fault.expected);
  report(FOUND, foundAtFault());
  tell(FAULT_LINE, input.line);
}

/** Four bytes, which hold any character, plus 1. 0 stands for the end of the input. */
export function foundAtFault(): u64 {
  return fault.at >= input.end ? 0 : <u64>load<u32>(fault.at) + 1;
}
