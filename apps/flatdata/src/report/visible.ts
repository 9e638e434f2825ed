/** Control characters, line separators, and the marks that reorder or hide text. */
const HIDDEN = /[\p{Cc}\u061c\u200b\u200e\u200f\u2028-\u202e\u2066-\u2069\ufeff]/gu;
const HIDDEN_IN_LINES = new RegExp(`(?![\\t\\n]|\\r\\n)${HIDDEN.source}`, "gu");
const NAMED: Record<string, string> = { "\t": "\\t", "\n": "\\n", "\r": "\\r" };

/** Text on one line, with an escape in place of each character that a terminal would obey or hide. */
export function visible(text: string): string {
  return text.replace(HIDDEN, escapeCharacter);
}

/** As `visible`, but tabs and line ends stay. */
export function visibleLines(text: string): string {
  return text.replace(HIDDEN_IN_LINES, escapeCharacter);
}

/** A count with its noun. */
export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

function escapeCharacter(character: string): string {
  return NAMED[character] ?? `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
}
