import { indexesIn, isSameLayout, type Layout, type Shape, slotsOf } from "../plan/shape.js";
import type { BoundStep, RunningStep } from "../plan/step.js";
import { reshape } from "../steps/reshape.js";

/**
 * Starts bound steps, so that the last gives the `wanted` columns or all. Each is added to `started` at once, for
 * the caller to close however this ends. Returns the columns of the source to read, or undefined for whole rows.
 */
export async function startSteps(
  source: Shape,
  steps: readonly BoundStep[],
  wanted: Layout | undefined,
  started: RunningStep[],
): Promise<number[] | undefined> {
  // Entry i is what step i needs, and the last entry is what the caller does.
  const needs = [wanted];
  for (const step of steps.toReversed()) needs.unshift(step.needs(needs[0]));

  const whole = slotsOf(source.columns);
  const [first] = needs;
  // Rows need a cell to be told apart. Only a step that comes first and asks for exactly none gets by without.
  const read = first?.length === 0 && !(steps.length === 1 && steps[0]?.isExact) ? whole.slice(0, 1) : first;
  let layout = read ?? whole;
  const arrange = (exact: Layout) => {
    if (exact.length === 0 || isSameLayout(layout, exact)) return;
    started.push(reshape(indexesIn(layout, exact)));
    layout = exact;
  };

  let input = source;
  for (const [index, step] of steps.entries()) {
    if (step.isExact) arrange(needs[index] ?? slotsOf(input.columns));
    const running = await step.start?.(layout, needs[index + 1]);
    input = step.shape;
    if (running) started.push(running);
    layout = running?.layout ?? layout;
  }
  arrange(wanted ?? slotsOf(input.columns));
  return read && indexesIn(whole, read);
}
