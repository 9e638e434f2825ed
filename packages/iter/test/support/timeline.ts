import { expect, vi } from "vitest";
import { enumerate, sleep } from "../../src/index.js";

/** Gives each time, at that time. */
export const at = (...times) => enumerate(times).tap((time) => sleep(Math.max(0, time - Date.now())));

/** Each item, or the error, with the time of its arrival. */
export async function timeline(source) {
  const stamped = source
    .catchError((error) => [error])
    .map((item) => `${item}@${Date.now()}`)
    .collect();
  await vi.advanceTimersByTimeAsync(10_000);
  expect(vi.getTimerCount()).toBe(0);
  return (await stamped).join(" ");
}
