import { bitsBefore, toBits } from "../vectors";

export function isAscii(start: usize, end: usize): bool {
  for (let at = start; at < end; at += 64) {
    const high = toBits(v128.load(at), v128.load(at, 16), v128.load(at, 32), v128.load(at, 48));
    if ((high & bitsBefore(at, end)) !== 0) return false;
  }
  return true;
}
