// A slow, plain parser that states the rules, for the kernels to be compared with. It works on a
// whole text, in which INVALID stands for a byte that is not UTF-8.
import { isUtf8 } from "node:buffer";

export const INVALID = "\u{f8ff}";

const MYSQL_ESCAPES = { t: "\t", n: "\n", r: "\r", 0: "\0", b: "\b", Z: "\x1a" };
const POSTGRES_ESCAPES = { t: "\t", n: "\n", r: "\r", b: "\b", f: "\f", v: "\v" };
/** A run of bytes that are given by their codes. */
const CODES = /^(\\[0-7]{1,3}|\\x[\da-fA-F]{1,2})+/;

/**
 * Gives the rows and the faults in order. After a fault it goes on as `onError` does. `places` gets the
 * place of each good row.
 */
export function referenceParse(whole, options = {}, places = []) {
  const quote = options.dialect ? false : (options.quote ?? '"');
  const pads = options.dropNulPadding ? "\x1a\0\x03\x04\f" : "\x1a";
  const [, text, padding, lineEnd] = new RegExp(`^([^]*?)(?:([${pads}]+)(\r\n|\r|\n)?)?$`).exec(
    whole.replace(/^\ufeff/, ""),
  );
  if (lineEnd) {
    const ended = parseText(text, quote, options, []).filter(Array.isArray);
    const ownLine = /(^|[\r\n])$/.test(text) && ended[0]?.length > 1;
    const isPadding = padding[0] === "\x1a" && (text.at(-1) === quote || ownLine);
    if (!isPadding) return parseText(text + padding + lineEnd, quote, options, places);
  }
  return parseText(text, quote, options, places);
}

function parseText(text, quote, options, places) {
  const postgres = options.dialect === "postgres";
  const mysql = options.dialect === "mysql" || options.escape === "mysql";
  const { comment, strict, maxFields = Infinity } = options;
  const named = /^sep=([^\r\n\u0080-\uffff])(?:\r\n|\r|\n|$)/.exec(text);
  const sepLine =
    named && named[1] !== quote && !options.dialect && !(mysql && /^sep=.\r/s.test(text)) ? named : undefined;
  const separator = options.dialect ? "\t" : (options.separator ?? sepLine?.[1] ?? ",");
  const whitespace = separator === "whitespace";
  const isBlank = (index) => text[index] === " " || text[index] === "\t";
  const isSeparator = (index) => (whitespace ? isBlank(index) : text.startsWith(separator, index));
  const isTrimmed = (index) =>
    isBlank(index) && (whitespace || (options.trimLeadingSpace && !isSeparator(index)));
  const endsLine = (index) =>
    index >= text.length ||
    text[index] === "\n" ||
    (text[index] === "\r" && (!mysql || text[index + 1] === "\n"));
  const endsField = (index) => endsLine(index) || isSeparator(index);
  const lineAt = (index) => (text.slice(0, index).match(mysql ? /\n/g : /\r\n|\r|\n/g)?.length ?? 0) + 1;

  const events = [];
  let expected = options.fieldsPerRecord ?? (strict ? 0 : -1);
  let at = sepLine?.[0].length ?? 0;
  let fields: string[];
  let error: object | undefined;
  let rowNumber = 0;
  let firstWidth = 0;

  for (let skip = options.skipLines ?? 0; at < text.length; skip--) {
    if (at > 0 && !postgres && text[at] === "\ufeff" && ++at === text.length) break;
    const blank =
      (options.skipBlankLines ?? (!postgres || firstWidth > 1)) && (endsLine(at) || isSpaceLine());
    const isEndMark = postgres && text.startsWith("\\.", at) && endsLine(at + 2);
    if (skip > 0 || blank || isEndMark || (comment && text.startsWith(comment, at)))
      while (!endsLine(at)) at++;
    else events.push(readRow());
    at += text.startsWith("\r\n", at) ? 2 : 1;
  }
  return events;

  function isSpaceLine() {
    let end = at;
    while (whitespace && isBlank(end)) end++;
    if (options.skipSpaceLines && Math.max(firstWidth, expected) > 1) {
      while (!endsField(end) && text[end] <= " ") end++;
      while (whitespace && isBlank(end)) end++;
    }
    return endsLine(end);
  }

  function fault(code, index, field = fields.length + 1) {
    error ??= { code, row: rowNumber, line: lineAt(index), field };
  }

  function readRow() {
    const start = at;
    rowNumber++;
    fields = [];
    error = undefined;
    for (; ; at += whitespace ? 0 : separator.length) {
      while (isTrimmed(at)) at++;
      const fieldStart = at;
      const readBare = postgres ? readPostgres : mysql ? readMysql : readUnquoted;
      const value = (text[at] === quote ? readQuoted() : undefined) ?? readBare();
      if (options.ragged && expected > 0 && fields.length >= expected && value)
        fault("field-count", fieldStart);
      fields.push(value);
      while (whitespace && isBlank(at)) at++;
      if (endsLine(at)) break;
      if (fields.length >= maxFields) fault("too-many-fields", start);
    }
    const width = fields.length;
    if (expected > 0 && options.ragged) fields = fields.slice(0, expected);
    else if (expected > 0 && width !== expected) fault("field-count", start, Math.min(width, expected) + 1);
    if (error) return error;
    firstWidth ||= width;
    if (expected === 0) expected = width;
    places.push({ row: rowNumber, line: lineAt(start) });
    return fields;
  }

  function readUnquoted() {
    const start = at;
    for (; !endsField(at); at++) {
      if (text[at] === INVALID) fault("invalid-utf8", at);
      if (text[at] === quote && strict) fault("bare-quote", at);
    }
    return text.slice(start, at);
  }

  function readMysql() {
    let value = "";
    if (text.startsWith("\\N", at) && endsField(at + 2)) at += 2;
    for (; !endsField(at); at++) {
      const escaped = text[at] === "\\" && at + 1 < text.length;
      if (escaped) at++;
      if (text[at] === INVALID) fault("invalid-utf8", at);
      if (!escaped && text[at] === quote && strict) fault("bare-quote", at);
      if (escaped && text.startsWith("\r\n", at)) value += text[at++];
      value += (escaped && MYSQL_ESCAPES[text[at]]) || text[at];
    }
    return value;
  }

  function readPostgres() {
    let value = "";
    if (text.startsWith("\\N", at) && endsField(at + 2)) at += 2;
    while (!endsField(at)) {
      const [codes] = CODES.exec(text.slice(at)) ?? [];
      if (codes) {
        const byteOf = (code) => (code[0] === "x" ? Number(`0${code}`) : Number.parseInt(code, 8));
        const bytes = Buffer.from(codes.split("\\").slice(1).map(byteOf));
        if (!isUtf8(bytes)) fault("invalid-utf8", at);
        value += bytes.toString();
        at += codes.length;
        continue;
      }
      const escaped = text[at] === "\\" && at + 1 < text.length;
      if (escaped) at++;
      if (text[at] === INVALID) fault("invalid-utf8", at);
      value += (escaped && POSTGRES_ESCAPES[text[at]]) || text[at];
      at++;
    }
    return value;
  }

  /** Undefined where the opening quote turns out to be text. */
  function readQuoted() {
    let value = "";
    let strayed = false;
    for (let index = at + 1; ; index++) {
      const [c, next] = [text[index], text[index + 1]];
      if (strayed && endsLine(index)) return undefined;
      if (c === undefined) return fault("unclosed-quote", at);
      if (c === INVALID) fault("invalid-utf8", index);
      if (!strayed && mysql && c === "\\" && next !== undefined) {
        if (next === INVALID) fault("invalid-utf8", index);
        value += MYSQL_ESCAPES[next] ?? next;
        index++;
      } else if (!strayed && (c === quote || c === options.escape) && (next === quote || next === c))
        value += text[++index];
      else if (c === quote && endsField(index + 1)) {
        at = index + 1;
        return value;
      } else if (c === quote) {
        const isUnclosed = lineAt(index) !== lineAt(at) && followsFieldEnd(index);
        if (!options.lazyQuotes)
          fault(isUnclosed ? "unclosed-quote" : "stray-quote", isUnclosed ? at : index);
        strayed = true;
        if (followsFieldEnd(index)) return undefined;
        value += c;
      } else value += c;
    }
  }

  function followsFieldEnd(end) {
    if (endsLine(end - 1) || (whitespace ? isBlank(end - 1) : text.endsWith(separator, end))) return true;
    return options.trimLeadingSpace && isBlank(end - 1) && followsFieldEnd(end - 1);
  }
}
