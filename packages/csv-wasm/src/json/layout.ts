import { ARRAYS, SEQUENCE } from "../../assembly/json/contract.js";

/** How many bytes may be held back before the first item has to decide. */
export const LOOKAHEAD = 65536;

const CONTENT = /[^ \t\r\n\ufeff]/;
/** A string, which may be cut, or a bracket. */
export const TOKENS = /"[^"\\]*(?:\\.[^"\\]*)*"?|[[\]{}]/gs;

/**
 * Whether the rows are the top-level values or the items of arrays, or undefined while more text could tell.
 * With `wantsRows`, a lone `[1,2]` is one row, as its items could not be rows. An answer, once given, is also
 * the answer for any longer text.
 */
export function guessLayout(head: string, isFinal: boolean, wantsRows: boolean): number | undefined {
  const start = head.search(CONTENT);
  if (start < 0) return isFinal ? SEQUENCE : undefined;
  const text = head.slice(start);
  if (text[0] !== "[") return SEQUENCE;
  const undecided = isFinal ? ARRAYS : undefined;
  if (wantsRows && /^\[[ \t]*["\dtfn-]/.test(text)) return SEQUENCE;

  const lineEnd = text.indexOf("\n");
  if (lineEnd < 0) return undecided;
  if (text.slice(0, lineEnd).trimEnd().endsWith("]")) {
    const following = CONTENT.exec(text.slice(lineEnd))?.[0];
    if (following === undefined) return undecided;
    return following === "," || following === "]" ? ARRAYS : SEQUENCE;
  }
  if (!wantsRows) return ARRAYS;
  // A pretty-printed array that holds no object or array is a row too.
  const inside = text.slice(1);
  for (const [token] of inside.matchAll(TOKENS)) {
    if (token[0] !== '"') return token === "]" && /^\s*[^\s\]]/.test(inside) ? SEQUENCE : ARRAYS;
  }
  return undecided;
}
