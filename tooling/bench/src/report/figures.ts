import type { Entry, Result, Target, Timed, Unit } from "../cases/case.js";
import { baselines } from "../cases/contestant.js";

const perSecond: Partial<Record<Unit, number>> = { s: 1, ms: 1e3, µs: 1e6 };

/** How a result stands to a target. `met` is undefined without its peer. */
export interface Verdict {
  measured: string;
  goal?: string;
  met?: boolean;
}

/** A contestant's figure in a unit, as text. */
export function figure(entry: Entry, amount: number | undefined, unit: Unit): string {
  if ("wrong" in entry) return "wrong";
  const scale = perSecond[unit];
  return threeDigits(scale ? entry.seconds * scale : (amount ?? 1) / entry.seconds);
}

/** A ratio as text. It is rounded down, so that a near miss does not read as its target. */
export function times(ratio: number): string {
  const decimals = ratio < 10 ? 2 : 1;
  return `${(Math.floor(ratio * 10 ** decimals + 1e-9) / 10 ** decimals).toFixed(decimals)}×`;
}

/** Our speed over that of the fastest of the named peers, or of any rival. Undefined when none was timed. */
export function againstFastest({ entries: [ours, ...peers] }: Result, names?: string[]) {
  const [fastest] = peers
    .filter((entry): entry is Timed => !("wrong" in entry))
    .filter(({ name }) => (names ? names.includes(name) : !baselines.includes(name)))
    .sort((a, b) => a.seconds - b.seconds);
  return fastest && { peer: fastest.name, ratio: fastest.seconds / (ours as Timed).seconds };
}

export function verdict(result: Result, target: Target): Verdict {
  const { seconds, peakBytes = Number.NaN } = result.entries[0] as Timed;
  if ("ms" in target) return limit(seconds * 1e3, target.ms, "ms");
  if ("peakMb" in target) return limit(peakBytes / 1e6, target.peakMb, "MB");
  const goal = `${target.ratio}×`;
  const against = againstFastest(result, target.peers);
  if (!against) return { measured: `no ${target.peers.join(" or ")}`, goal };
  return { measured: `${times(against.ratio)} ${against.peer}`, goal, met: against.ratio >= target.ratio };
}

/** The verdicts of a case. One without a target is compared with its fastest rival. */
export function verdicts(result: Result, targets: Target[]): Verdict[] {
  if (targets.length > 0) return targets.map((target) => verdict(result, target));
  const against = againstFastest(result);
  return against ? [{ measured: `${times(against.ratio)} ${against.peer}` }] : [];
}

export function outcome({ met }: Verdict): string {
  if (met === undefined) return "not measured";
  return met ? "met" : "missed";
}

function limit(value: number, most: number, unit: string): Verdict {
  return { measured: `${threeDigits(value)} ${unit}`, goal: `under ${most} ${unit}`, met: value < most };
}

function threeDigits(value: number): string {
  return value >= 99.95 ? Math.round(value).toLocaleString("en") : value.toPrecision(3);
}
