import { byteAt, firstMarked } from "../vectors";

/** Below, at or above zero. The order of UTF-8 bytes is that of code points. */
export function compareBytes(a: usize, aLength: usize, b: usize, bLength: usize): i32 {
  const shared = min(aLength, bLength);
  let at: usize = 0;
  let same: usize;
  do {
    same = firstMarked(i8x16.ne(v128.load(a + at), v128.load(b + at)));
    at += same;
  } while (<i32>(same === 16) & <i32>(at < shared));
  return select<i32>(<i32>(byteAt(a + at) - byteAt(b + at)), <i32>(aLength - bLength), at < shared);
}

/** Turns eight bytes round, so that integers are in the order of their bytes in memory. */
export function turned(word: u64): u64 {
  const bytes = i64x2.splat(word);
  return i64x2.extract_lane(i8x16.shuffle(bytes, bytes, 7, 6, 5, 4, 3, 2, 1, 0, 7, 6, 5, 4, 3, 2, 1, 0), 0);
}

/** The first eight of `length` bytes, which is one at least, as an integer in their order. The rest are zeros. */
export function leadingBytes(at: usize, length: usize): u64 {
  return turned(load<u64>(at)) & (~(<u64>0) << (64 - <u64>min(length, 8) * 8));
}
