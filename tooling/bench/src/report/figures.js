import { copyLoop } from "../cases/contestant.js";

const perSecond = { s: 1, ms: 1e3, µs: 1e6 };

/** Whether a unit is a time, of which less is better, and not a speed. */
export const isTime = (unit) => unit in perSecond;

/** A contestant's figure in a unit, as text. */
export function figure(entry, amount, unit) {
  if (entry.wrong) return "wrong";
  return threeDigits(isTime(unit) ? entry.seconds * perSecond[unit] : amount / entry.seconds);
}

/** A ratio as text. It is rounded down, so that a near miss does not read as its target. */
export function times(ratio) {
  const decimals = ratio < 10 ? 2 : 1;
  return `${(Math.floor(ratio * 10 ** decimals + 1e-9) / 10 ** decimals).toFixed(decimals)}×`;
}

/** Our speed over that of the fastest of the named peers, or of any rival. Undefined when none was timed. */
export function againstFastest({ entries: [ours, ...peers] }, names) {
  const [fastest] = peers
    .filter(({ name, wrong }) => !wrong && (names ? names.includes(name) : name !== copyLoop))
    .sort((a, b) => a.seconds - b.seconds);
  return fastest && { peer: fastest.name, ratio: fastest.seconds / ours.seconds };
}

/** How a result stands to a target: `{ measured, goal, met }`, where `met` is undefined without its peer. */
export function verdict(result, target) {
  const [{ seconds, peakBytes }] = result.entries;
  if (target.ms) return limit(seconds * 1e3, target.ms, "ms");
  if (target.peakMb) return limit(peakBytes / 1e6, target.peakMb, "MB");
  const goal = `${target.ratio}×`;
  const against = againstFastest(result, target.peers);
  if (!against) return { measured: `no ${target.peers.join(" or ")}`, goal };
  return { measured: `${times(against.ratio)} ${against.peer}`, goal, met: against.ratio >= target.ratio };
}

/** The verdicts of a case. One without a target is compared with its fastest rival. */
export function verdicts(result, targets) {
  if (targets.length > 0) return targets.map((target) => verdict(result, target));
  const { ratio, peer } = againstFastest(result);
  return [{ measured: `${times(ratio)} ${peer}` }];
}

export function outcome({ met }) {
  if (met === undefined) return "not measured";
  return met ? "met" : "missed";
}

function limit(value, most, unit) {
  return { measured: `${threeDigits(value)} ${unit}`, goal: `under ${most} ${unit}`, met: value < most };
}

function threeDigits(value) {
  return value >= 99.95 ? Math.round(value).toLocaleString("en") : value.toPrecision(3);
}
