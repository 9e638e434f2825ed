import * as slot from "../assembly/contract.js";
import { type Machine, Region } from "./machine.js";
import type { Syntax } from "./options/syntax.js";
import { encodeUtf8 } from "./utf8.js";

/** Lays out the struct that opens a reader or a writer, and returns its address. A reader fills in more slots. */
export function storeSettings(machine: Machine, syntax: Syntax, comment = ""): number {
  const at = machine.reserve(new Region(), slot.SETTINGS_BYTES);
  const { bytes, doubles } = machine;
  const putText = (text: string, offset: number) => {
    // Most are one character or none, and an encoder's call is a large part of parsing a small input.
    if (text.length > 1 || text > "\x7f") {
      const encoded = encodeUtf8(text);
      bytes.set(encoded, at + offset);
      return encoded.length;
    }
    bytes[at + offset] = text.charCodeAt(0);
    return text.length;
  };
  const first = at / 8;
  doubles[first + slot.SET_SEPARATOR_LENGTH] = putText(syntax.separator, slot.SEPARATOR_OFFSET);
  doubles[first + slot.SET_COMMENT_LENGTH] = putText(comment, slot.COMMENT_OFFSET);
  doubles[first + slot.SET_QUOTE] = syntax.quote;
  doubles[first + slot.SET_ESCAPE] = syntax.escapeMark;
  doubles[first + slot.SET_LF] = syntax.lf;
  doubles[first + slot.SET_CR] = syntax.cr;
  return at;
}
