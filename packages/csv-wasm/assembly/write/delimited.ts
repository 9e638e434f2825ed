// Writes cells as CSV, TSV or record text. Runs of ordinary fields only need their end bytes replaced,
// a vector at a time. A field that needs more is written by itself.
import {
  ALLOW_BLANK_LINES,
  AT_OUTPUT_START,
  BLANK_ROW,
  CONSUMED,
  CRLF,
  ESCAPE_BREAKS,
  FIELD_END,
  FIELDLESS_ROW,
  GUARD_BOMS,
  NO_FIELDS,
  NONE,
  OK,
  POSTGRES_ESCAPES,
  PRODUCED,
  QUOTE_ALL,
  QUOTE_FIRST_FIELD,
  QUOTE_OTHER_SEPARATORS,
  ROW_END,
  SEPARATOR_OFFSET,
  SET_CR,
  SET_ESCAPE,
  SET_LF,
  SET_QUOTE,
  SET_SEPARATOR_LENGTH,
  UNWRITABLE_FIELD,
  WRITE_NULLS,
} from "../contract";
import { cellEnd } from "../json/typed";
import { report, setting } from "../report";
import {
  BACKSLASH,
  byteAt,
  CR,
  cellEnds,
  equalsAny,
  firstMarked,
  isTag,
  LF,
  splat,
  TAB,
  tagsIn,
} from "../vectors";
import { copyForPostgres } from "./postgres";

const BOM_LEAD = 0xef;

/** The separator, or NONE if it has several bytes. */
let separator: u32 = 0;
let separatorText: usize = 0;
let separatorLength: usize = 0;
let quote: u32 = 0;
let lf: u32 = 0;
let cr: u32 = 0;
/** The fourth byte that a field cannot hold as it is: the quote, a backslash, or NONE. */
let reserved: u32 = 0;
let flags: i32 = 0;
let at: usize = 0;
let out: usize = 0;

/** Starts a new output. The settings, laid out as contract.ts says, must stay in place. */
export function openWriter(settings: usize): void {
  separatorText = settings + SEPARATOR_OFFSET;
  separatorLength = <usize>setting(settings, SET_SEPARATOR_LENGTH);
  separator = separatorLength === 1 ? byteAt(separatorText) : NONE;
  quote = <u32>setting(settings, SET_QUOTE);
  lf = <u32>setting(settings, SET_LF);
  cr = <u32>setting(settings, SET_CR);
  reserved = <u32>setting(settings, SET_ESCAPE);
}

/**
 * Writes the whole rows in [cells, end), and returns OK or the fault at the field where it stopped.
 * The byte before `cells` must be ROW_END, and the 16 bytes before it readable.
 */
export function writeDelimited(cells: usize, end: usize, output: usize, options: i32): i32 {
  flags = options;
  at = cells;
  out = output;
  // Stops the vector loop, which then needs no bounds check.
  store<u8>(end, NO_FIELDS);
  const everyField = has(QUOTE_ALL | QUOTE_OTHER_SEPARATORS) || separatorLength > 1;
  let status = has(QUOTE_FIRST_FIELD) && at < end ? writeField(true) : OK;
  while (status === OK) {
    if (!everyField && byteAt(at) !== BOM_LEAD) {
      if (has(WRITE_NULLS)) copyOrdinaryFields<u8>();
      else copyOrdinaryFields<u16>();
    }
    if (at >= end) break;
    const guarded = startsRowWithBom() && !(at === cells && has(AT_OUTPUT_START));
    if (guarded && quote === NONE) {
      // Readers drop one mark, so a second keeps the field's own.
      store<u32>(out, load<u32>(at));
      out += 3;
    }
    const mayBeOrdinary = everyField || (byteAt(at) | 2) === BOM_LEAD;
    status = writeField((guarded && quote !== NONE) || !mayBeOrdinary || needsCare());
  }
  report(CONSUMED, at - cells);
  report(PRODUCED, out - output);
  return status;
}

/** Goes on to the start of the first field that needs care. A `Variant` of one byte compiles a copy that also stops at tags and control characters. */
function copyOrdinaryFields<Variant>(): void {
  const separators = splat(separator);
  const lfs = splat(lf);
  const crs = splat(cr);
  const reserveds = splat(reserved);
  const rowEnds = splat(ROW_END);
  const noFields = splat(NO_FIELDS);
  // What to XOR a byte with, indexed by how far it is above NO_FIELDS: text, FIELD_END, ROW_END.
  const changes = i32x4.splat(((FIELD_END ^ separator) << 8) | ((ROW_END ^ lf) << 16));
  // With CRLF each row end stops the loop. Otherwise only a row of one empty field or of none, or one that
  // starts as a byte-order mark does (or with 0xED, which folds alike).
  const folds = splat((ROW_END ^ NO_FIELDS) | (has(CRLF) ? 0 : ROW_END ^ BOM_LEAD));
  const stopsAlways = splat(has(CRLF) ? 0xff : 0);
  let from = at;
  let to = out;
  while (true) {
    const bytes = v128.load(from);
    v128.store(to, v128.xor(bytes, i8x16.swizzle(changes, i8x16.sub_sat_u(bytes, noFields))));
    const withPrevious = v128.and(v128.or(bytes, folds), v128.or(v128.load(from - 1), stopsAlways));
    let marks = v128.or(equalsAny(bytes, separators, lfs, crs, reserveds), i8x16.eq(withPrevious, rowEnds));
    if (sizeof<Variant>() === 1) marks = v128.or(v128.or(marks, tagsIn(bytes)), i8x16.le_u(bytes, splat(CR)));
    if (i8x16.bitmask(marks) === 0) {
      from += 16;
      to += 16;
      continue;
    }
    const length = firstMarked(marks);
    from += length;
    to += length;
    if (byteAt(from) !== ROW_END || byteAt(from - 1) === ROW_END) break;
    store<u16>(to, CR | (LF << 8));
    from += 1;
    to += 2;
    if (byteAt(from) === BOM_LEAD) break;
  }
  at = fieldStart(from);
  out = to - (from - at);
}

function fieldStart(inside: usize): usize {
  let from = inside;
  let ends = 0;
  while (ends === 0) {
    from -= 16;
    ends = i8x16.bitmask(cellEnds(v128.load(from)));
  }
  return from + 32 - <usize>clz(ends);
}

function needsCare(): bool {
  if (has(QUOTE_ALL) || isBlankRow()) return true;
  const others = has(QUOTE_OTHER_SEPARATORS);
  let from = at;
  let length: usize = 16;
  while (length === 16) {
    const bytes = v128.load(from);
    let marks = equalsAny(bytes, splat(separator), splat(lf), splat(cr), splat(reserved));
    if (others) marks = v128.or(marks, equalsAny(bytes, splat(0x2c), splat(0x3b), splat(0x7c), splat(TAB))); // , ; |
    length = firstMarked(v128.or(marks, cellEnds(bytes)));
    from += length;
  }
  return byteAt(from) < <u32>FIELD_END || (separatorLength > 1 && startsSeparator(from));
}

/** Whether a reader would find a long separator inside the field, or begun there and finished by the real one. */
function startsSeparator(end: usize): bool {
  const first = byteAt(separatorText);
  const reach = byteAt(end) === FIELD_END ? end + separatorLength : end;
  for (let start = at; start < end && start + separatorLength <= reach; start++) {
    if (byteAt(start) !== first) continue;
    let length: usize = 1;
    for (; length < separatorLength; length++) {
      const next = start + length;
      if (byteAt(next < end ? next : separatorText + (next - end)) !== byteAt(separatorText + length)) break;
    }
    if (length === separatorLength) return true;
  }
  return false;
}

function startsRowWithBom(): bool {
  return load<u32>(at - 1) === <u32>0xbfbbefff && has(GUARD_BOMS);
}

function writeField(careful: bool): i32 {
  if (byteAt(at) === NO_FIELDS) {
    if (!has(ALLOW_BLANK_LINES) || lf !== LF) return FIELDLESS_ROW;
    at++;
  }
  if (isTag(byteAt(at))) {
    store<u16>(out, BACKSLASH | (0x4e << 8)); // \N
    out += 2;
    at++;
    return endField();
  }
  if (has(POSTGRES_ESCAPES)) {
    out = copyForPostgres(at, out);
    if (out === 0) return UNWRITABLE_FIELD;
    at = cellEnd(at);
    return endField();
  }
  const quoting = careful && quote !== NONE;
  if (careful && !quoting) {
    const blank = isBlankRow();
    if (blank && !has(ALLOW_BLANK_LINES)) return BLANK_ROW;
    if (!blank && byteAt(at) !== ROW_END && !has(ESCAPE_BREAKS)) return UNWRITABLE_FIELD;
  }
  if (quoting) store<u8>(out++, quote);
  if (quoting) copyText(quote, quote, quote);
  else copyText(separator, lf, cr);
  if (quoting) store<u8>(out++, quote);
  return endField();
}

function endField(): i32 {
  if (byteAt(at++) === FIELD_END) {
    store<u64>(out, load<u64>(separatorText));
    out += separatorLength;
  } else {
    if (has(CRLF)) store<u8>(out++, CR);
    store<u8>(out++, lf);
  }
  return OK;
}

/** Copies up to the field's end. The given bytes and the reserved one are doubled, or escaped. */
function copyText(a: u32, b: u32, c: u32): void {
  // Whole steps, as a step that depends on the marks would make each load wait for the one before.
  for (let from = at, to = out; ; from += 16, to += 16) {
    const bytes = v128.load(from);
    v128.store(to, bytes);
    const marked = v128.or(equalsAny(bytes, splat(a), splat(b), splat(c), splat(reserved)), cellEnds(bytes));
    for (let marks = i8x16.bitmask(marked); marks !== 0; marks &= marks - 1) {
      const index = <usize>ctz(marks);
      const byte = byteAt(from + index);
      if (byte >= <u32>FIELD_END) {
        at = from + index;
        out = to + index;
        return;
      }
      const letter: u32 = byte === TAB ? 0x74 : byte === LF ? 0x6e : 0x72; // t n r
      store<u16>(to + index, byte === reserved ? byte | (byte << 8) : BACKSLASH | (letter << 8));
      v128.store(to + index, v128.load(from + index, 1), 2);
      to++;
    }
  }
}

function isBlankRow(): bool {
  return byteAt(at) === ROW_END && byteAt(at - 1) === ROW_END;
}

function has(flag: i32): bool {
  return (flags & flag) !== 0;
}
