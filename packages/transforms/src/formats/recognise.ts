import { decodeSample, detectEncoding } from "../sniff/sample/encoding.js";

/** No byte past this is looked at. */
export const START_BYTES = 1 << 14;

/** Whether a row of the record format ends before any line does. */
export function opensRecord(start: Uint8Array, final: boolean): boolean | undefined {
  if (detectEncoding(start, undefined, true) !== "utf-8") return false;
  const firstEnd = start
    .subarray(0, START_BYTES)
    .find((byte) => byte === 0x0a || byte === 0x0d || byte === 0x1e);
  return firstEnd === undefined && !final ? undefined : firstEnd === 0x1e;
}

/** Whether the lengths of a first row add up. Text holds no zero bytes, or as UTF-16 too few. */
export function opensLazyRow(start: Uint8Array, final: boolean): boolean | undefined {
  if (start.length >= 4 && start[3] !== 0) return false;
  if (start.length < 8) return final ? false : undefined;
  const view = new DataView(start.buffer, start.byteOffset, Math.min(start.length, START_BYTES));
  const [size, count] = [view.getUint32(0, true), view.getUint32(4, true)];
  if (count === 0 || 8 + count * 4 > START_BYTES || 4 + count * 4 > size) return false;
  if (8 + count * 4 > view.byteLength) return final ? false : undefined;
  let total = 4;
  for (let field = 0; field < count; field++) total += 4 + view.getUint32(8 + field * 4, true);
  return total === size;
}

const OBJECTS = /^(?:\[\s*)*\{\s*"(?:[^"\\\r\n]|\\.)*"\s*:/;
/** What may yet become that, or an array that spans lines. */
const UNDECIDED = /^(?:\[\s*)*(?:\{\s*(?:"(?:[^"\\\r\n]|\\.)*(?:\\|"\s*)?)?)?$/;
const ARRAYS = /^\[\s*(?:\[\s*)+["\dtfn-]|^\[[ \t]*[\r\n]\s*["\d\]-]/;

/** Whether a text is JSON, and not a table whose first field holds brackets. Undefined while it could change. */
export function opensJson(start: Uint8Array, final: boolean): boolean | undefined {
  const first = start[0] ?? 0;
  // A letter or a digit: no decoding is needed.
  if (first > 0x20 && first < 0x80 && first !== 0x5b && first !== 0x7b) return false;
  const encoding = detectEncoding(start, undefined, final);
  if (encoding === undefined) return undefined;
  const whole = encoding === "utf-8" || start.length % 2 === 0 ? start : start.subarray(0, -1);
  const text = decodeSample(whole.subarray(0, START_BYTES), encoding).replace(/^[ \t\r\n]+/, "");
  if (!final && UNDECIDED.test(text)) return undefined;
  if (text[0] !== "{" && text[0] !== "[") return false;

  const lineEnd = text.search(/[\r\n]/);
  if (lineEnd < 0 && !final) return undefined;
  const line = lineEnd < 0 ? text : text.slice(0, lineEnd);
  const end = endOfValue(line);
  if (end === undefined) return OBJECTS.test(text) || ARRAYS.test(text);
  // A separator after the value makes it a field. A comma alone is what is left of an array.
  if (!/^ *(?:[[{].*|,?\s*)$/.test(line.slice(end))) return false;
  return OBJECTS.test(text) || parses(line.slice(0, end));
}

/** Where the bracket that opens the line is closed. */
function endOfValue(line: string): number | undefined {
  let depth = 0;
  for (const { 0: token, index } of line.matchAll(/"(?:[^"\\]|\\.)*"?|[[\]{}]/g)) {
    if (token === "[" || token === "{") depth++;
    else if (token[0] !== '"' && --depth === 0) return index + 1;
  }
  return undefined;
}

function parses(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    // That is the answer.
    return false;
  }
}
