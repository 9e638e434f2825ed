import { badArgument, checkOptions } from "../engine/arguments/checks.js";
import { createSource } from "../engine/protocol/create-source.js";
import { CLOSED_SINK, type Flow, type Sink } from "../engine/protocol/protocol.js";
import { Pace } from "../engine/protocol/turns.js";
import { Enumerable } from "../enumerable.js";

/** `to` is the end, excluded; `until` is the end, included. `from` is 0 and `step` 1 by default. */
export type RangeOptions = { from?: number; step?: number } & (
  | { to: number; until?: undefined }
  | { until: number; to?: undefined }
);

/** Numbers at even steps, up or down. The end may be infinite. Throws for a step of 0 or a missing end. */
export function range(options: RangeOptions): Enumerable<number> {
  checkOptions("range", options, ["from", "to", "until", "step"]);
  const { from = 0, step = 1, to, until } = options;
  if (to !== undefined && until !== undefined)
    throw new TypeError(`range: give either to (${to}) or until (${until}), not both.`);
  const end = to ?? until;
  if (typeof end !== "number" || Number.isNaN(end)) throw badArgument("range: to or until", "a number", end);
  if (!Number.isFinite(from)) throw badArgument("range: from", "a finite number", from);
  if (!Number.isFinite(step) || step === 0)
    throw badArgument("range: step", "a finite number other than 0", step);
  const count = countSteps(from, end, step, until !== undefined);
  return new Enumerable(createSource<number>((sink) => new RangeFlow(from, step, count, sink)));
}

function countSteps(from: number, end: number, step: number, included: boolean): number {
  const steps = (end - from) / step;
  const nearest = Math.round(steps);
  // 3 * 0.1 is not quite 0.3, yet a user who steps by 0.1 until 0.3 means to reach it.
  const whole = Number.isInteger(from) && Number.isInteger(step);
  const slack = whole ? 0 : 2 * Number.EPSILON * Math.max(Math.abs(from), Math.abs(end));
  const hitsEnd = Math.abs(from + nearest * step - end) <= slack;
  return hitsEnd ? nearest + Number(included) : Math.ceil(steps);
}

class RangeFlow implements Flow {
  private index = 0;
  private readonly pace = new Pace();

  constructor(
    private readonly from: number,
    private readonly step: number,
    private count: number,
    private sink: Sink<number>,
  ) {}

  resume(): void {
    const { from, step, sink, pace } = this;
    while (this.index < this.count) {
      if (pace.isDue()) {
        this.goOnLater();
        return;
      }
      if (!sink.push(from + step * this.index++)) return;
    }
    this.sink.end();
  }

  close(): undefined {
    this.count = 0;
    this.sink = CLOSED_SINK;
  }

  private goOnLater(): void {
    this.pace.wait(() => this.resume());
  }
}
