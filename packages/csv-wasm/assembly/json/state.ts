import { JSON_SLOTS } from "./contract";

export const SLOTS = memory.data(JSON_SLOTS * 8, 8);

/**
 * Stands for each invalid byte of the input, and lies just past its end. It belongs to no token, so every
 * loop stops at it, and none has to compare its position with the end.
 */
export const STOP: u32 = 0xff;

export namespace input {
  export let end: usize = 0;
  export let isFinal: bool = false;
  /** The first byte that is still needed. */
  export let at: usize = 0;
  /** The line that the scan has reached, which in an unfinished row lies beyond `at`. */
  export let line: u64 = 1;
  /** Set whenever white space is skipped. */
  export let wasSpaced: bool = false;
}

/** The byte at which reading failed. At the end of an input that goes on, it only means "not yet". */
export namespace fault {
  export let at: usize = 0;
  export let expected: i32 = 0;
}

export function setting(slot: i32): i32 {
  return <i32>load<f64>(SLOTS + <usize>slot * 8);
}

export function tell(slot: i32, value: u64): void {
  store<f64>(SLOTS + <usize>slot * 8, <f64>value);
}

/** Notes a fault. Returns 0, which is no address, so that a function that returns an end can return this. */
export function fail(at: usize, expected: i32): usize {
  fault.at = at;
  fault.expected = expected;
  return 0;
}

export function isYetToCome(at: usize): bool {
  return at >= input.end && !input.isFinal;
}
