import { enumerate } from "@procflow/iter";
import { expect } from "vitest";

/** The items that came, and the error that ended them. It must be the same at every cut of the input. */
export async function readAtEveryCut(input, reader) {
  const bytes = Buffer.from(input);
  const whole = await outcome([bytes], reader);
  const cuts = Array.from({ length: bytes.length - 1 }, (_, at) => [
    bytes.subarray(0, at + 1),
    bytes.subarray(at + 1),
  ]);
  for (const chunks of [...cuts, Array.from(bytes, (byte) => Uint8Array.of(byte))]) {
    const { items, error } = await outcome(chunks, reader);
    expect(JSON.stringify(items)).toBe(JSON.stringify(whole.items));
    expect(error?.message).toBe(whole.error?.message);
  }
  return whole;
}

export async function outcome(chunks, transformer) {
  const items = [];
  try {
    await enumerate(chunks)
      .transform(transformer)
      .forEach((item) => items.push(item));
    return { items };
  } catch (error) {
    return { items, error };
  }
}

export async function bytesOf(items, transformer) {
  return Buffer.concat(await enumerate(items).transform(transformer).collect());
}

export async function textOf(items, transformer) {
  return (await bytesOf(items, transformer)).toString();
}

/** Gives the items and then stays silent. */
export async function* live(...items) {
  yield* items;
  await new Promise(() => {});
}
