/** Which value, and the line where it starts, both from 1. */
export interface Place {
  readonly row: number;
  readonly line: number;
}

/** The message of an error on one line. It may quote the input, which must not drive a terminal. */
export function printable(error: unknown): string {
  const message = error instanceof Error ? error.message : String(error);
  return message.replace(/\p{Cc}/gu, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`);
}
