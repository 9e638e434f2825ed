// Lists of numbers that lie outside WebAssembly memory, and so are not bound to its 2 GiB.
import { OutOfRoomError } from "./workspace.js";

type List = Float64Array | Int32Array | Uint8Array;

/** A list of zeros. Throws an `OutOfRoomError` if the system has no memory for it. */
export function newList<T extends List>(Kind: new (length: number) => T, length: number): T {
  try {
    return new Kind(length);
  } catch (cause) {
    throw new OutOfRoomError("The values to keep do not fit in memory.", { cause });
  }
}

/** The list itself if it is at least this long, or else a longer copy that ends in zeros. */
export function withRoom<T extends List>(list: T, length: number): T {
  if (length <= list.length) return list;
  const longer = newList(list.constructor as new (length: number) => T, length * 2);
  longer.set(list);
  return longer;
}
