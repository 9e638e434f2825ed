import { TAG_BOOLEAN, TAG_NESTED, TAG_NULL, TAG_NUMBER } from "@procflow/csv-wasm/internal";
import { type ByteBuffer, textOf } from "../columns/byte-buffer.js";
import type { CellList } from "../columns/cell-list.js";

const strictDecoder = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
const BACKSLASH = 0x5c;
const LETTER_X = 0x78;
const STRING_OR_SPACE = /("[^"\\]*(?:\\.[^"\\]*)*")|\s+/g;

/** Adds text. If it is not UTF-8, it is added with escapes, and the result is false. */
export function addText(cells: CellList, bytes: Uint8Array, start: number, end: number): boolean {
  let bits = 0;
  for (let at = start; at < end; at++) bits |= bytes[at] as number;
  const isValid = bits < 0x80 || isUtf8(bytes.subarray(start, end));
  if (isValid) cells.putBytes(bytes, start, end);
  else putEscaped(cells, bytes, start, end);
  cells.endCell();
  return isValid;
}

/** Adds bytes that the file does not call text. Older writers store all text so, and it is read as such. */
export function addBinary(cells: CellList, bytes: Uint8Array, start: number, end: number): void {
  let at = start;
  // Text that has `\x` in it is escaped too, so that `putUnescaped` can give every value back.
  while (
    at < end &&
    !isControl(bytes[at] as number) &&
    !(bytes[at] === BACKSLASH && bytes[at + 1] === LETTER_X && at + 1 < end)
  )
    at++;
  if (at === end) addText(cells, bytes, start, end);
  else {
    putEscaped(cells, bytes, start, end);
    cells.endCell();
  }
}

/** Puts the bytes that `addBinary` made this text of. */
export function putUnescaped(output: ByteBuffer, text: Uint8Array, start: number, end: number): void {
  for (let at = start; at < end; at++) {
    const hex =
      text[at] === BACKSLASH
        ? /^\\x([\dA-F]{2})$/.exec(textOf(text, at, Math.min(end, at + 4)))?.[1]
        : undefined;
    output.putByte(hex ? Number.parseInt(hex, 16) : (text[at] as number));
    if (hex) at += 3;
  }
}

/** Adds the value that a JSON text holds, with every digit. Anything else is added as text. */
export function addJson(cells: CellList, bytes: Uint8Array, start: number, end: number): void {
  const text = textOf(bytes, start, end);
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    // Writers do not check what they are given.
    addText(cells, bytes, start, end);
    return;
  }
  if (value === null) cells.add("", TAG_NULL);
  else if (typeof value === "string") cells.add(value);
  else if (typeof value === "object") cells.add(text.replace(STRING_OR_SPACE, "$1"), TAG_NESTED);
  else cells.add(text.trim(), typeof value === "boolean" ? TAG_BOOLEAN : TAG_NUMBER);
}

export function uuidText(bytes: Uint8Array): string {
  return Array.from(bytes, hexOf)
    .join("")
    .replace(/^(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-");
}

/** Months, days and milliseconds, as an ISO 8601 duration. */
export function intervalText(bytes: Uint8Array): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  return `P${view.getUint32(0, true)}M${view.getUint32(4, true)}DT${view.getUint32(8, true) / 1000}S`;
}

function putEscaped(cells: CellList, bytes: Uint8Array, start: number, end: number): void {
  for (let at = start; at < end; at++) {
    const byte = bytes[at] as number;
    if (byte >= 0x20 && byte < 0x7f && byte !== BACKSLASH) cells.putByte(byte);
    else cells.putText(`\\x${hexOf(byte).toUpperCase()}`);
  }
}

function isControl(byte: number): boolean {
  return byte < 0x20 && byte !== 0x09 && byte !== 0x0a && byte !== 0x0d;
}

function isUtf8(bytes: Uint8Array): boolean {
  try {
    strictDecoder.decode(bytes);
    return true;
  } catch {
    return false;
  }
}

function hexOf(byte: number): string {
  return byte.toString(16).padStart(2, "0");
}
