import { expect } from "vitest";

/** The bytes in chunks that all share one buffer. */
export async function* chunked(input, size) {
  const bytes = Buffer.from(input);
  const buffer = Buffer.alloc(size);
  for (let at = 0; at < bytes.length; at += size)
    yield buffer.subarray(0, bytes.copy(buffer, 0, at, at + size));
}

export async function outcome(source) {
  const items = [];
  try {
    for await (const item of source) items.push(item);
    return { items };
  } catch (error) {
    return { items, error };
  }
}

/** Reads the input in chunks of many sizes, checks that all agree, and gives the result. */
export async function readAnyCut(input, transformer) {
  const whole = await outcome(transformer(chunked(input, input.length * 3 + 1)));
  for (const size of [1, 2, 3, 5, 7, 16]) {
    const { items, error } = await outcome(transformer(chunked(input, size)));
    expect([items, error?.message]).toEqual([whole.items, whole.error?.message]);
  }
  return whole;
}

/** The first item, from a source that goes silent after the text. */
export async function firstOfLive(text, transformer) {
  async function* live() {
    yield Buffer.from(text);
    await new Promise(() => {});
  }
  for await (const item of transformer(live())) return item;
}

export async function textOf(source) {
  const { items, error } = await outcome(source);
  if (error) throw error;
  return Buffer.concat(items).toString();
}
