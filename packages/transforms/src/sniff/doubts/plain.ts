import type { Reading } from "../doubt.js";
import { isValue } from "../kinds.js";

const LF = 0x0a;
const CR = 0x0d;
const SPACE = 0x20;
const QUOTE = 0x22;
const MINUS = 0x2d;
const DOT = 0x2e;
const BACKSLASH = 0x5c;

/** A row with no more filled cells than this, in a wider table, may be a note or a label. */
const FEW_CELLS = 3;

/**
 * Whether text is so plainly a table that no doubt needs looking for: names, and below them even rows, one to
 * a line, of which all or none have numbers. Most files are, and this one pass makes no rows.
 */
export function isPlain(text: string, { separator, quote }: Reading): boolean {
  if (separator.length > 1 || quote === "'") return false;
  const mark = separator.charCodeAt(0);
  let width = 0;
  // A bit for each column whose cell starts like a number.
  let firstNumbers = 0;
  let hasDigits = false;
  for (let at = 0, line = 0; at < text.length; line++) {
    const start = at;
    let cells = 0;
    let filled = 0;
    let numbers = 0;
    let code = mark;
    for (; code === mark; at++, cells++) {
      const isQuoted = text.charCodeAt(at) === QUOTE;
      if (isQuoted && quote !== '"') return false;
      const first = isQuoted ? ++at : at;
      code = at < text.length ? text.charCodeAt(at) : LF;
      if (code === SPACE && (line < 2 || text[at + 1] === '"' || text[at + 1] === " ")) return false;
      if (isDigit(code === MINUS || code === DOT ? text.charCodeAt(at + 1) : code)) numbers |= 1 << cells;
      for (; isQuoted || (code !== mark && code !== LF && code !== CR); code = codeAt(text, ++at)) {
        if (code === BACKSLASH || (isQuoted && (code === LF || code === CR))) return false;
        if (isQuoted && code === QUOTE && codeAt(text, ++at) !== QUOTE) break;
        if (line > 0 && isDigit(code)) hasDigits = true;
      }
      if (at > first + Number(isQuoted)) filled++;
      code = codeAt(text, at);
    }
    if (code !== LF && code !== CR) return false;
    if (line === 0) {
      width = cells;
      if (width < 2 || filled < width || !areNames(text.slice(start, at - 1), separator)) return false;
    } else if (cells !== width || (filled < width && filled <= FEW_CELLS)) return false;
    if (line === 1) firstNumbers = numbers;
    // Units lack the numbers of the row below them, and a later header has none.
    if ((line === 2 && numbers & ~firstNumbers) || (hasDigits && (numbers === 0 || firstNumbers === 0)))
      return false;
    if (code === CR && text.charCodeAt(at) === LF) at++;
  }
  return true;
}

function areNames(line: string, separator: string): boolean {
  const names = line.replaceAll('"', "").split(separator);
  return names.every((name, column) => name !== names[column + 1] && !isValue(name));
}

function codeAt(text: string, at: number): number {
  return at < text.length ? text.charCodeAt(at) : LF;
}

function isDigit(code: number): boolean {
  return code >= 0x30 && code <= 0x39;
}
