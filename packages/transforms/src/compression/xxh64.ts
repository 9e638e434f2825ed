const PRIME_1 = 0x9e3779b185ebca87n;
const PRIME_2 = 0xc2b2ae3d27d4eb4fn;
const PRIME_3 = 0x165667b19e3779f9n;
const PRIME_4 = 0x85ebca77c2b2ae63n;
const PRIME_5 = 0x27d4eb2f165667c5n;
const STRIPE_BYTES = 32;

/** The XXH64 hash with seed 0, which is the checksum of a zstd frame. */
export class Xxh64 {
  private readonly lanes = BigUint64Array.of(PRIME_1 + PRIME_2, PRIME_2, 0n, -PRIME_1);
  /** Its first `held` bytes wait for their stripe to fill. */
  private buffer = new Uint8Array(STRIPE_BYTES);
  private held = 0;
  private length = 0;

  add(bytes: Uint8Array): void {
    const total = this.held + bytes.length;
    if (total > this.buffer.length) {
      const larger = new Uint8Array(total + STRIPE_BYTES);
      larger.set(this.buffer.subarray(0, this.held));
      this.buffer = larger;
    }
    this.buffer.set(bytes, this.held);
    this.held = total % STRIPE_BYTES;
    this.length += bytes.length;
    mixStripes(this.lanes, new BigUint64Array(this.buffer.buffer, 0, (total - this.held) / 8));
    this.buffer.copyWithin(0, total - this.held, total);
  }

  /** The low 32 bits of the hash of all bytes so far. */
  lowBits(): number {
    const { held } = this;
    const rest = new DataView(this.buffer.buffer);
    let hash = (this.length < STRIPE_BYTES ? PRIME_5 : this.mergeLanes()) + BigInt(this.length);
    let at = 0;
    for (; at + 8 <= held; at += 8)
      hash = rotate(hash ^ scramble(rest.getBigUint64(at, true)), 27n) * PRIME_1 + PRIME_4;
    for (; at + 4 <= held; at += 4)
      hash = rotate(hash ^ (BigInt(rest.getUint32(at, true)) * PRIME_1), 23n) * PRIME_2 + PRIME_3;
    for (; at < held; at++) hash = rotate(hash ^ (BigInt(rest.getUint8(at)) * PRIME_5), 11n) * PRIME_1;
    hash = fold(fold(fold(hash, 33n) * PRIME_2, 29n) * PRIME_3, 32n);
    return Number(BigInt.asUintN(32, hash));
  }

  private mergeLanes(): bigint {
    const turns = [1n, 7n, 12n, 18n];
    const sum = this.lanes.reduce((total, lane, index) => total + rotate(lane, turns[index] as bigint), 0n);
    return this.lanes.reduce((hash, lane) => (hash ^ scramble(lane)) * PRIME_1 + PRIME_4, sum);
  }
}

/** Written out with literals and `asUintN`, so that the engine can keep the values in machine words. */
function mixStripes(lanes: BigUint64Array, words: BigUint64Array): void {
  for (let at = 0; at < words.length; at++) {
    const sum = BigInt.asUintN(64, (lanes[at & 3] as bigint) + (words[at] as bigint) * 0xc2b2ae3d27d4eb4fn);
    lanes[at & 3] = BigInt.asUintN(64, (BigInt.asUintN(64, sum << 31n) | (sum >> 33n)) * 0x9e3779b185ebca87n);
  }
}

function scramble(word: bigint): bigint {
  return rotate(word * PRIME_2, 31n) * PRIME_1;
}

function rotate(value: bigint, bits: bigint): bigint {
  const word = BigInt.asUintN(64, value);
  return BigInt.asUintN(64, word << bits) | (word >> (64n - bits));
}

function fold(value: bigint, bits: bigint): bigint {
  const word = BigInt.asUintN(64, value);
  return word ^ (word >> bits);
}
