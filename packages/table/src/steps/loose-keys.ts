// Other spellings in which the keys of a join can be compared. Each takes keys as cells, and gives new cells.
import { FIELD_END, FIRST_TAG } from "@procflow/csv-wasm/internal";
import { foldCase } from "./fold-case.js";

const [TAB, CR, SPACE, ZERO, UPPER_A] = [0x09, 0x0d, 0x20, 0x30, 0x41];
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
const encoder = new TextEncoder();

/** In lower case, without outer spaces, and without the zeros before a first digit. */
export function loosen(keys: Uint8Array): Uint8Array {
  // No character grows to more than three times its bytes when it is folded.
  const output = new Uint8Array(keys.length * 3);
  let length = 0;
  for (let at = 0; at < keys.length; at++) {
    let start = textStart(keys, at);
    let bits = 0;
    for (at = start; (keys[at] as number) < FIELD_END; at++) bits |= keys[at] as number;
    if (bits >= 0x80) {
      const text = foldCase(decoder.decode(keys.subarray(start, at)).trim().normalize()).replace(
        /^0+(?=\d)/,
        "",
      );
      length += encoder.encodeInto(text, output.subarray(length)).written;
    } else {
      let end = at;
      while (isSpace(keys[start] as number)) start++;
      while (end > start && isSpace(keys[end - 1] as number)) end--;
      while (keys[start] === ZERO && ((keys[start + 1] as number) - ZERO) >>> 0 < 10) start++;
      for (; start < end; start++) {
        const byte = keys[start] as number;
        output[length++] = (byte - UPPER_A) >>> 0 < 26 ? byte | 0x20 : byte;
      }
    }
    output[length++] = keys[at] as number;
  }
  return output.subarray(0, length);
}

/** As the reader's `trimLeadingSpace` would have given them. */
export function trimStarts(keys: Uint8Array): Uint8Array {
  let isAtStart = true;
  return keys.filter((byte) => {
    if (isAtStart && (byte === SPACE || byte === TAB)) return false;
    isAtStart = byte >= FIELD_END;
    return true;
  });
}

function textStart(cells: Uint8Array, start: number): number {
  const first = cells[start] as number;
  return first >= FIRST_TAG && first < FIELD_END ? start + 1 : start;
}

function isSpace(byte: number): boolean {
  return byte === SPACE || (byte >= TAB && byte <= CR);
}
