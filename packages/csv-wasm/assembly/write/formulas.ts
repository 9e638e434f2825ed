import { FIELD_END } from "../contract";
import { byteAt, CR, LF, TAB } from "../vectors";

const PLUS: u32 = 0x2b;
const MINUS: u32 = 0x2d;

/** Whether a spreadsheet would run the field at `start`. A signed plain number is safe. */
export function isFormula(start: usize): bool {
  const first = byteAt(start);
  if (first === PLUS || first === MINUS) return !isPlainNumber(start + 1);
  return first === 0x3d || first === 0x40 || first === TAB || first === CR || first === LF; // = @
}

/** Digits, with an optional decimal point or comma and an optional exponent, up to the field's end. */
function isPlainNumber(start: usize): bool {
  let at = skipDigits(start);
  let digits = at - start;
  if (byteAt(at) === 0x2e || byteAt(at) === 0x2c) {
    const fraction = at + 1;
    at = skipDigits(fraction);
    digits += at - fraction;
  }
  if (digits === 0) return false;
  if ((byteAt(at) | 0x20) === 0x65) {
    const sign = byteAt(at + 1);
    const exponent = at + (sign === PLUS || sign === MINUS ? 2 : 1);
    at = skipDigits(exponent);
    if (at === exponent) return false;
  }
  return byteAt(at) >= <u32>FIELD_END;
}

function skipDigits(start: usize): usize {
  let at = start;
  while (byteAt(at) - 0x30 < 10) at++;
  return at;
}
