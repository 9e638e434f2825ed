import type { Measured } from "../cases/case.js";
import { againstFastest, times } from "./figures.js";

/** Our speed over the fastest rival's, across some cases. */
export interface Range {
  least: number;
  most: number;
  /** Each rival that was the fastest in one of them. */
  peers: string[];
}

/** The ranges of a job. One is undefined where no case of that kind has a rival. */
export function rangesOf({ cases }: Measured): Record<"all" | "real" | "generated", Range | undefined> {
  return {
    all: rangeOf(cases),
    real: rangeOf(cases.filter(({ isReal }) => isReal)),
    generated: rangeOf(cases.filter(({ isReal }) => !isReal)),
  };
}

export function describeRange({ least, most }: Range): string {
  return [...new Set([times(least), times(most)])].join(" to ");
}

function rangeOf(cases: Measured["cases"]): Range | undefined {
  const rivals = cases.flatMap(({ result }) => againstFastest(result) ?? []);
  if (rivals.length === 0) return undefined;
  const ratios = rivals.map(({ ratio }) => ratio);
  return {
    least: Math.min(...ratios),
    most: Math.max(...ratios),
    peers: [...new Set(rivals.map(({ peer }) => peer))],
  };
}
