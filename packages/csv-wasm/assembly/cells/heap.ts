import { TEXT_LENGTH, TEXT_ROOM, TEXT_START } from "./contract";

// The texts and bins of tallies. They are known by their offsets, so a heap can move, also to another thread.
// The binding makes room beforehand.

export let heap: usize = 0;
export let heapUsed: usize = 0;

export function openHeap(at: usize, used: usize): void {
  heap = at;
  heapUsed = used;
}

export function allocate(bytes: usize): usize {
  heapUsed += bytes;
  return heapUsed - bytes;
}

/** Replaces the text whose offset is stored at `holder`. It takes less than twice its length and 24 bytes. */
export function keepText(holder: usize, at: usize, length: usize): void {
  let offset = <usize>load<u32>(holder);
  if (offset === 0 || <usize>load<u32>(heap + offset, TEXT_ROOM) < length) {
    const room = (length + (length >> 1) + 7) & ~7;
    offset = allocate(room + TEXT_START);
    store<u32>(heap + offset, room, TEXT_ROOM);
    store<u32>(holder, offset);
  }
  store<u32>(heap + offset, length, TEXT_LENGTH);
  // In words, which the room holds: a vector would reach into what follows.
  for (let done: usize = 0; done < length; done += 8)
    store<u64>(heap + offset + done, load<u64>(at + done), TEXT_START);
}
