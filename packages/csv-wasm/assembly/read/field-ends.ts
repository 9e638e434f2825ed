// Where a field ends, for the exact path. Each question that looks ahead gives 1, 0 or NEED_INPUT.
import { MYSQL, TRIM_LEADING_SPACE, WHITESPACE } from "../contract";
import { byteAt, CR, LF, SPACE, TAB } from "../vectors";
import { endsLine, liesAhead, NEED_INPUT, NOT_YET, peek, row } from "./open-row";
import { dialect, has } from "./state";

export function isBlank(byte: u32): bool {
  return byte === SPACE || byte === TAB;
}

export function separatorAhead(ahead: usize): i32 {
  const byte = peek(ahead);
  if (byte === NOT_YET) return NEED_INPUT;
  if (byte !== dialect.separator) return <i32>(byte === TAB && has(WHITESPACE));
  return dialect.separatorLength === 1 ? 1 : liesAhead(ahead, dialect.separatorText, dialect.separatorLength);
}

/** MySQL does not escape a CR, so there it ends a line only before an LF. */
export function lineEndAhead(ahead: usize): i32 {
  const byte = peek(ahead);
  if (byte === NOT_YET) return NEED_INPUT;
  if (byte !== CR || !has(MYSQL)) return <i32>endsLine(byte);
  return peek(ahead + 1) === NOT_YET ? NEED_INPUT : <i32>(peek(ahead + 1) === LF);
}

export function fieldEndAhead(ahead: usize): i32 {
  const separator = separatorAhead(ahead);
  return separator === 0 ? lineEndAhead(ahead) : separator;
}

/** Whether the next byte is dropped at the start of a field. */
export function trimmedAhead(): i32 {
  if (!has(TRIM_LEADING_SPACE | WHITESPACE) || !isBlank(peek(0))) return 0;
  const separator = has(WHITESPACE) ? 0 : separatorAhead(0);
  return separator === NEED_INPUT ? NEED_INPUT : 1 - separator;
}

/** Whether a field could start here, inside a quoted one. The opening quote ends the search. */
export function followsFieldEnd(): bool {
  for (let end = row.at; ; end--) {
    const byte = byteAt(end - 1);
    if (endsLine(byte) || (has(WHITESPACE) && isBlank(byte)) || separatorEndsAt(end)) return true;
    if (!has(TRIM_LEADING_SPACE) || !isBlank(byte) || byte === dialect.quote) break;
  }
  return false;
}

function separatorEndsAt(end: usize): bool {
  const length = dialect.separatorLength;
  if (length === 1) return byteAt(end - 1) === dialect.separator;
  let back: usize = 1;
  while (back <= length && byteAt(end - back) === byteAt(dialect.separatorText + length - back)) back++;
  return back > length;
}
