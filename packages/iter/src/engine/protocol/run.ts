import type { Sink } from "./protocol.js";
import { type Awaitable, isThenable } from "./thenable.js";
import type { Pace } from "./turns.js";

/** A stretch of an array that is ready to be pushed: from `index` up to `stop` or the array's end. */
export interface Run<T> {
  readonly items: readonly Awaitable<T>[];
  index: number;
  /** Falls to 0 if the flow is closed in mid-run. */
  readonly stop: number;
}

/**
 * A sink with its own copy of the loop in `pushRun`. The compiler specialises a loop for what it has seen
 * there, so a shared loop pays a dynamic call for each item, and cannot keep the sink's state in registers.
 */
export interface RunSink<T> extends Sink<T> {
  pushRun(run: Run<T>): boolean;
  /** Set by a sink that takes many arrays in turn, which then need not each read the clock. */
  readonly sharedPace?: Pace;
}

/** A sink that can be told each item's index by a step that knows it, and then need not count. All or none. */
export interface IndexedSink<T> extends Sink<T> {
  pushAt(item: T, index: number): boolean;
}

/** Pushes items and advances `run.index`, stopping short of a promise. Returns false if the sink paused. */
export function pushRun<T>(run: Run<T>, sink: Sink<T>): boolean {
  if ((sink as Partial<RunSink<T>>).pushRun !== undefined) return (sink as RunSink<T>).pushRun(run);
  const { items } = run;
  let at = run.index;
  let wanted = true;
  for (; wanted && at < run.stop && at < items.length; at++) {
    const item = items[at] as Awaitable<T>;
    if (typeof item === "object" && isThenable(item)) break;
    wanted = sink.push(item);
  }
  run.index = at;
  return wanted;
}
