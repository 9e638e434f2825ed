// Puts an apostrophe before each text that a spreadsheet would run. A spreadsheet may split the file at other
// characters than the writer's separator, so a formula can also start in the middle of a field.
import { FIELD_END } from "../contract";
import { QUOTE } from "../json/tokens";
import { COMMA, digitAt, MINUS, PLUS, POINT } from "../values/text";
import { byteAt, CR, cellEnds, equalsAny, firstMarked, LF, SPACE, splat, TAB } from "../vectors";

const APOSTROPHE: u32 = 0x27;
const SEMICOLON: u32 = 0x3b;
// The UTF-8 of some characters, with the first byte lowest.
const WIDE_PLUS: u32 = 0x8bbcef;
const WIDE_MINUS: u32 = 0x8dbcef;
const WIDE_EQUALS: u32 = 0x9dbcef;
const WIDE_AT: u32 = 0xa0bcef;
const NO_BREAK_SPACE: u32 = 0xa0c2;
const NARROW_SPACE: u32 = 0xaf80e2;
const POUND: u32 = 0xa3c2;
const EURO: u32 = 0xac82e2;

/**
 * Copies the cells in [cells, end) to `output` with the apostrophes added, and returns the length. That is at most
 * twice theirs. The flags say whether a spreadsheet may split a field at a comma, and at a tab or a line break, and
 * whether the writer leaves a field's own opening quote for the spreadsheet to remove.
 */
export function guardFormulas(
  cells: usize,
  end: usize,
  output: usize,
  splitsAtCommas: bool,
  splitsAtBreaks: bool,
  showsQuotes: bool,
): usize {
  const commas = splat(splitsAtCommas ? COMMA : SEMICOLON);
  const tabs = splat(splitsAtBreaks ? TAB : SEMICOLON);
  const lfs = splat(splitsAtBreaks ? LF : SEMICOLON);
  const crs = splat(splitsAtBreaks ? CR : SEMICOLON);
  let at = cells;
  let out = output;
  let startsField = true;
  while (at < end) {
    const first = byteAt(at);
    const startsWithBreak = startsField && (first === TAB || first === LF || first === CR);
    if (startsWithBreak || isFormula(showsQuotes || !startsField ? skipQuotes(at) : at))
      store<u8>(out++, APOSTROPHE);
    let length: usize = 16;
    while (length === 16) {
      const bytes = v128.load(at);
      v128.store(out, bytes);
      const splits = v128.or(equalsAny(bytes, commas, tabs, lfs, crs), i8x16.eq(bytes, splat(SEMICOLON)));
      length = firstMarked(v128.or(splits, cellEnds(bytes)));
      at += length;
      out += length;
    }
    startsField = byteAt(at++) >= <u32>FIELD_END;
    out++;
  }
  return out - output;
}

function skipQuotes(start: usize): usize {
  let at = start;
  while (byteAt(at) === QUOTE) at++;
  return at;
}

function isFormula(start: usize): bool {
  const first = byteAt(start);
  if (first === PLUS || first === MINUS) return !isNumber(start + 1, first === MINUS);
  if (first < 0x80) return first === 0x3d || first === 0x40; // = @
  const wide = threeBytes(start);
  return wide === WIDE_EQUALS || wide === WIDE_PLUS || wide === WIDE_MINUS || wide === WIDE_AT;
}

/**
 * Whether the text after a sign is a number as people write it, such as `1,234.56`, `$4` or `3 %`. A spreadsheet's
 * sum would skip it if it had an apostrophe. After a plus sign, digits in spaced groups are a phone number.
 */
function isNumber(start: usize, mayBeSpaced: bool): bool {
  const first = skipCurrency(start);
  let at = skipDigits(first);
  while (at > first) {
    const mark = byteAt(at);
    const group =
      mark === POINT || mark === COMMA || mark === APOSTROPHE ? at + 1 : mayBeSpaced ? skipSpace(at) : at;
    const length = skipDigits(group) - group;
    // Groups of two are for lakhs and crores.
    if (length !== 3 && (length !== 2 || mark !== COMMA)) break;
    at = group + length;
  }
  let hasDigits = at > first;
  if (byteAt(at) === POINT || byteAt(at) === COMMA) {
    hasDigits = hasDigits || digitAt(at + 1) < 10;
    at = skipDigits(at + 1);
  }
  if (!hasDigits) return false;
  if ((byteAt(at) | 0x20) === 0x65) {
    const sign = byteAt(at + 1);
    const exponent = at + (sign === PLUS || sign === MINUS ? 2 : 1);
    at = skipDigits(exponent);
    if (at === exponent) return false;
  }
  const unit = skipSpace(at);
  const unitEnd = byteAt(unit) === 0x25 ? unit + 1 : skipCurrency(unit); // %
  const next = byteAt(unitEnd > unit ? unitEnd : at);
  // A list such as `-1;-2` is harmless too, as each of its parts is looked at.
  return next >= <u32>FIELD_END || next === SEMICOLON;
}

function skipCurrency(at: usize): usize {
  return at + (byteAt(at) === 0x24 ? 1 : <u32>load<u16>(at) === POUND ? 2 : threeBytes(at) === EURO ? 3 : 0); // $
}

function skipSpace(at: usize): usize {
  return (
    at +
    (byteAt(at) === SPACE
      ? 1
      : <u32>load<u16>(at) === NO_BREAK_SPACE
        ? 2
        : threeBytes(at) === NARROW_SPACE
          ? 3
          : 0)
  );
}

function skipDigits(start: usize): usize {
  let at = start;
  while (digitAt(at) < 10) at++;
  return at;
}

function threeBytes(at: usize): u32 {
  return load<u32>(at) & 0xffffff;
}
