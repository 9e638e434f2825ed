import { REPORT_SLOTS } from "./contract";

export const REPORT = memory.data(REPORT_SLOTS * 8, 8);

export function report(slot: i32, value: u64): void {
  store<f64>(REPORT + <usize>slot * 8, <f64>value);
}
