import type { Transformer } from "./protocol.js";

/** Marks the output of a row reader. */
export const WHOLE_ITEMS: unique symbol = Symbol.for("procflow.wholeItems");

/** Items that a `flatten` placed straight after leaves whole, for programs written for batched readers. */
export interface WholeItems<T> extends AsyncIterable<T> {
  readonly [WHOLE_ITEMS]: true;
}

/** Marks what a transformer returns as `WholeItems`. It must return a new object for each call. */
export function keepWhole<T, U>(transformer: Transformer<T, U>): (source: AsyncIterable<T>) => WholeItems<U> {
  return (source) => Object.assign(transformer(source), { [WHOLE_ITEMS]: true as const });
}

export function hasWholeItems(source: object): boolean {
  return WHOLE_ITEMS in source;
}

/** Gives `wrapper` the mark if `source` has it. */
export function inheritWholeItems<W extends object>(wrapper: W, source: object): W {
  return hasWholeItems(source) ? Object.assign(wrapper, { [WHOLE_ITEMS]: true }) : wrapper;
}

/** On a source: true if its items are lines without their endings, or the source that it takes its items from. */
export const LINES: unique symbol = Symbol.for("procflow.lines");

export type LinesMark = object | true | undefined;

/** Marks a source as giving lines, which lack their endings. */
export function markLines<S extends object>(source: S): S {
  return Object.assign(source, { [LINES]: true });
}

/** Whether a source is known to be the output of `lines`, also behind steps that only pick or delay items. */
export function givesLines(source: object): boolean {
  let mark: LinesMark = source;
  while (typeof mark === "object" && mark !== null) mark = (mark as { [LINES]?: LinesMark })[LINES];
  return mark === true;
}

/** On a step whose output serves all its passes from one pass over the input, so that it must be called only once. */
export const SHARES_INPUT: unique symbol = Symbol.for("procflow.sharesInput");

/** Marks a step with `SHARES_INPUT`. */
export function sharingStep<T>(step: Transformer<T, T>): Transformer<T, T> {
  return Object.assign(step, { [SHARES_INPUT]: true });
}

/** On a source that holds something even between its passes: the method that lets go of it, for a disposal. */
export const RELEASE: unique symbol = Symbol.for("procflow.release");

export interface Releasable {
  [RELEASE]?(): Promise<void> | undefined;
}

/** On an error: the method to call if the reader leaves before the error reaches it. A command then warns. */
const UNHEARD: unique symbol = Symbol.for("procflow.unheard");

export function reportUnheard(error: unknown): void {
  (error as { [UNHEARD]?(): void } | undefined)?.[UNHEARD]?.();
}
