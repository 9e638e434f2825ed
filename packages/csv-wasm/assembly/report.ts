import { REPORT_SLOTS } from "./contract";

export const REPORT = memory.data(REPORT_SLOTS * 8, 8);

export function report(slot: i32, value: u64): void {
  store<f64>(REPORT + <usize>slot * 8, <f64>value);
}

/** One slot of the settings that open a reader or a writer. */
export function setting(settings: usize, slot: i32): i64 {
  return <i64>load<f64>(settings + <usize>slot * 8);
}
