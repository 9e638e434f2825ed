import { FIELD_END } from "../contract";
import { BACKSLASH, byteAt, CR } from "../vectors";

const BACKSPACE: u32 = 0x08;
/** The letters that stand for the control characters from BACKSPACE to CR. */
const LETTERS = memory.data<u8>([0x62, 0x74, 0x6e, 0x76, 0x66, 0x72]); // b t n v f r

/** Copies a cell's text as COPY TO writes it, and returns the end of the copy, or 0 for a NUL, which it cannot hold. */
export function copyForPostgres(cell: usize, output: usize): usize {
  let out = output;
  for (let at = cell; byteAt(at) < <u32>FIELD_END; at++) {
    const byte = byteAt(at);
    if (byte === 0) return 0;
    const isControl = byte >= BACKSPACE && byte <= CR;
    if (isControl || byte === BACKSLASH) store<u8>(out++, BACKSLASH);
    store<u8>(out++, isControl ? byteAt(LETTERS + byte - BACKSPACE) : byte);
  }
  return out;
}
