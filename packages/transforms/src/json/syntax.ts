export const LF = 0x0a;
export const SPACE = 0x20;
export const QUOTE = 0x22;
export const COMMA = 0x2c;
export const OPEN_BRACKET = 0x5b;
export const BACKSLASH = 0x5c;
export const CLOSE_BRACKET = 0x5d;
export const OPEN_BRACE = 0x7b;
export const CLOSE_BRACE = 0x7d;

/** Finds the first character that is not JSON's white space. */
export const CONTENT = /[^ \t\r\n]/;

export function isSpace(code: number): boolean {
  return code === SPACE || code === LF || code === 0x0d || code === 0x09;
}

export function opens(code: number): boolean {
  return code === OPEN_BRACE || code === OPEN_BRACKET;
}

export function closes(code: number): boolean {
  return code === CLOSE_BRACE || code === CLOSE_BRACKET;
}
