import { NO_FIELDS } from "./contract";
import { entry } from "./index-cells";
import { byteAt, isTag } from "./vectors";

/**
 * Writes the `count` fields listed in `wide` as one UTF-16 text, and the end of each, in code units,
 * to `ends`. JavaScript can then slice those fields from this text and all others from Latin-1,
 * which is several times as fast as decoding UTF-8. Tags are left out. Returns the text's length in bytes.
 */
export function widenFields(
  cells: usize,
  starts: usize,
  wide: usize,
  count: usize,
  text: usize,
  ends: usize,
): usize {
  let out = text;
  for (let index: usize = 0; index < count; index++) {
    let at = cells + entry(starts, entry(wide, index));
    at += <usize>isTag(byteAt(at));
    for (let lead = byteAt(at); lead < <u32>NO_FIELDS; lead = byteAt(at)) {
      let unit = lead;
      if (lead < 0x80) at += 1;
      else if (lead < 0xe0) {
        unit = ((lead & 0x1f) << 6) | tail(at + 1);
        at += 2;
      } else if (lead < 0xf0) {
        unit = ((lead & 0x0f) << 12) | (tail(at + 1) << 6) | tail(at + 2);
        at += 3;
      } else {
        const point = ((lead & 0x07) << 18) | (tail(at + 1) << 12) | (tail(at + 2) << 6) | tail(at + 3);
        store<u16>(out, 0xd7c0 + (point >> 10));
        out += 2;
        unit = 0xdc00 | (point & 0x3ff);
        at += 4;
      }
      store<u16>(out, unit);
      out += 2;
    }
    store<u32>(ends + index * 4, (out - text) >> 1);
  }
  return out - text;
}

function tail(at: usize): u32 {
  return byteAt(at) & 0x3f;
}
