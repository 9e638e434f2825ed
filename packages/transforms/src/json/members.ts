import { BACKSLASH, COMMA, closes, isSpace, OPEN_BRACE, opens, QUOTE } from "./syntax.js";

// Everything here reads text that JSON.parse has accepted. Its result is of no use:
// it rounds large numbers and moves keys such as "2031" to the front.

/** Walks the members of one object or array in the order of the text. */
export class Members {
  readonly kind: "object" | "array" | "scalar";
  /** The key of the current member of an object. */
  key = "";
  private start = 0;
  private end = 0;
  private at: number;

  constructor(private readonly text: string) {
    const first = skipSpace(text, 0);
    const code = text.charCodeAt(first);
    this.kind = code === OPEN_BRACE ? "object" : opens(code) ? "array" : "scalar";
    this.at = first + 1;
  }

  /** Moves to the next member. Returns false after the last. */
  next(): boolean {
    const { text } = this;
    let at = skipSpace(text, this.at);
    if (closes(text.charCodeAt(at))) return false;
    if (text.charCodeAt(at) === COMMA) at = skipSpace(text, at + 1);
    if (this.kind === "object") {
      const end = endOfString(text, at);
      this.key = readString(text, at, end);
      at = skipSpace(text, skipSpace(text, end) + 1);
    }
    this.start = at;
    this.at = this.end = endOfValue(text, at);
    return true;
  }

  /** The current value as a field: a string's content, nothing for null, and otherwise its JSON. */
  field(): string {
    const { text, start, end } = this;
    const code = text.charCodeAt(start);
    if (code === QUOTE) return readString(text, start, end);
    const json = text.slice(start, end);
    return opens(code) ? compact(json) : json === "null" ? "" : json;
  }
}

/** Removes the white space between tokens. */
export function compact(json: string): string {
  let result = "";
  let kept = 0;
  for (let at = 0; at < json.length; ) {
    const code = json.charCodeAt(at);
    if (code === QUOTE) at = endOfString(json, at);
    else if (!isSpace(code)) at++;
    else {
      result += json.slice(kept, at);
      kept = at = skipSpace(json, at);
    }
  }
  return kept === 0 ? json : result + json.slice(kept);
}

function readString(text: string, start: number, end: number): string {
  const content = text.slice(start + 1, end - 1);
  return content.includes("\\") ? JSON.parse(text.slice(start, end)) : content;
}

function endOfValue(text: string, start: number): number {
  let depth = 0;
  for (let at = start; ; ) {
    const code = text.charCodeAt(at);
    if (depth === 0 && (code === COMMA || closes(code) || isSpace(code))) return at;
    if (opens(code)) depth++;
    else if (closes(code)) depth--;
    at = code === QUOTE ? endOfString(text, at) : at + 1;
  }
}

function endOfString(text: string, start: number): number {
  for (let at = start + 1; ; at++) {
    const code = text.charCodeAt(at);
    if (code === QUOTE) return at + 1;
    if (code === BACKSLASH) at++;
  }
}

function skipSpace(text: string, from: number): number {
  let at = from;
  while (at < text.length && isSpace(text.charCodeAt(at))) at++;
  return at;
}
