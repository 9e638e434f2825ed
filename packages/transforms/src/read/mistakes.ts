import { FOREIGN_KINDS, type ForeignKind, wrongFormat } from "../formats/foreign.js";
import { START_BYTES } from "../formats/recognise.js";
import type { Format } from "../formats/text-formats.js";
import { createNotice, type Notice } from "../notice.js";

/**
 * Throws for a kind of file that is well known not to be text. Returns false while it could be one.
 * `container` names what the bytes were unpacked from.
 */
export function passesAsText(
  start: Uint8Array,
  ended: boolean,
  container: string | undefined,
  kinds: readonly ForeignKind[] = kindsStartingWith(start[0]),
): boolean {
  let passes = true;
  for (const { opens, what, advice, isUnpackable } of kinds) {
    const matches = opens(start, ended);
    if (matches === undefined) passes = false;
    else if (matches && !container) throw wrongFormat(what, advice);
    else if (matches)
      throw wrongFormat(`${what} inside ${container}`, isUnpackable ? "Unpack it once more." : advice);
  }
  return passes;
}

/** Most first bytes rule out nearly every kind, which spares a small input the tests. */
const kindsByFirstByte = new Map<number, readonly ForeignKind[]>();

function kindsStartingWith(byte: number | undefined): readonly ForeignKind[] {
  if (byte === undefined) return FOREIGN_KINDS;
  const kinds =
    kindsByFirstByte.get(byte) ??
    FOREIGN_KINDS.filter(({ opens }) => opens(Uint8Array.of(byte), false) !== false);
  kindsByFirstByte.set(byte, kinds);
  return kinds;
}

/** The doubt about input that can be read as `format`, but is plainly `likely`. */
export function looksLike(likely: Format, format: Format): Notice {
  return createNotice("doubt", "format", 1, [
    `The input looks like ${likely === "json" ? "JSON" : likely}, but is read as ${format}. If it is, use `,
    { format: likely },
    ".",
  ]);
}

/** A doubt about the format of a text, from its start. */
export function suspectFormat(text: string, format: Format): Notice | undefined {
  if (/^\s*<(!doctype|html|\?xml)/i.test(text))
    return createNotice("doubt", "format", 1, `The input looks like HTML or XML, not ${format}.`);
  const [firstLine = ""] = text.split(/[\r\n]/, 1);
  if (format === "record") {
    if (text.includes("\x1e") || text.includes("\x1f") || !/\n.*\n/.test(text)) return undefined;
    return looksLike(firstLine.includes("\t") ? "tsv" : "csv", format);
  }
  if (firstLine.includes("\x1e") && !/[,;\t]/.test(firstLine.split("\x1e", 1)[0] as string))
    return looksLike("record", format);
  if (format !== "tsv" || text.includes("\t")) return undefined;
  const isSplitOtherwise = /[,;]/.test(firstLine) && /[,;].*[\r\n]+.*[,;]/.test(text.slice(0, 1024));
  return isSplitOtherwise ? looksLike("csv", format) : undefined;
}

/** Whether the first field, printable and not markup, shows that `suspectFormat` will find nothing. */
export function isAboveSuspicion(start: Uint8Array, format: Format): boolean {
  const separator = format === "tsv" ? 0x09 : 0x2c;
  if (format === "record" || start[0] === 0x20 || start[0] === 0x3c) return false;
  for (let at = 0; at < start.length && at < START_BYTES; at++) {
    const byte = start[at] as number;
    if (byte === separator) return at > 0;
    if (byte < 0x20 || byte > 0x7e) break;
  }
  return false;
}
