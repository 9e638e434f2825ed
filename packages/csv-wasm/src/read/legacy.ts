// Decodes legacy encodings with the runtime's TextDecoder. Node's differs from the WHATWG standard, and from
// browsers, in ways that would garble text silently: those are mended here, or refused.
import { encodeUtf8 } from "../utf8.js";

/** Stands for text that is invalid in its own encoding, so that the kernels report its row and field. */
export const INVALID = 0xff;
/** The same, where the runtime lacks a part of the encoding, so that the text may be valid after all. */
export const UNMAPPED = 0xfe;

/** Two bytes that Node lacks, and their character. */
const PROBES: Record<string, readonly [bytes: number[], text: string]> = {
  "euc-kr": [[0x8c, 0x63], "똠"],
  big5: [[0x87, 0x40], "䏰"],
};

/** What Node makes of bytes that it does not know. The standard's tables hold none of these. */
const GARBLED: Record<string, RegExp> = {
  "euc-kr": /[\x80-\x9f\p{Co}]/gu,
  "euc-jp": /[\x80-\x9f]/g,
  big5: /[\x80\p{Co}]/gu,
  "windows-874": /\p{Co}/gu,
};

/** Three controls that IBM's tables rotate. The first two are the end-of-file mark and a separator. */
const CONTROLS = "\x1a\x1c\x7f";
const ANY_CONTROL = new RegExp(`[${CONTROLS}]`, "g");

export function fromLegacy(encoding: string): (bytes: Uint8Array, final: boolean) => Uint8Array {
  // The standard gives these two one decoder.
  const decoder = new TextDecoder(encoding === "gbk" ? "gb18030" : encoding);
  const probe = (bytes: Iterable<number>) => new TextDecoder(encoding).decode(Uint8Array.from(bytes));
  const [known, character] = PROBES[encoding] ?? [[], ""];
  const mark = probe(known) === character ? INVALID : UNMAPPED;
  const controls = probe(encodeUtf8(CONTROLS));
  const garbled = GARBLED[encoding];
  return (bytes, final) => {
    // Without `stream`, Node 20 decodes windows-1252 as Latin-1, and so loses the euro sign.
    let text = decoder.decode(bytes, { stream: true }) + (final ? decoder.decode() : "");
    if (controls !== CONTROLS)
      text = text.replace(ANY_CONTROL, (found) => CONTROLS[controls.indexOf(found)] ?? found);
    if (garbled) text = text.replace(garbled, "\ufffd");
    const utf8 = encodeUtf8(text);
    if (!text.includes("\ufffd")) return utf8;
    return utf8.map((byte, at) =>
      byte === 0xef && utf8[at + 1] === 0xbf && utf8[at + 2] === 0xbd ? mark : byte,
    );
  };
}
