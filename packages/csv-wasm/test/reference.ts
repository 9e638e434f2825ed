// A slow, plain parser that states the rules, for the kernels to be compared with. It works on a
// whole text, in which INVALID stands for a byte that is not UTF-8.
export const INVALID = "\u{f8ff}";

const BREAK = /\r\n|\r|\n/g;

/** Gives the rows and the faults in order. After a fault it goes on as `onError` does. */
export function referenceParse(text, options = {}) {
  const { quote = '"', comment, strict, skipBlankLines = true } = options;
  const named = /^sep=([^\r\n\u0080-\uffff])(?:\r\n|\r|\n|$)/.exec(text);
  const sepLine = named && named[1] !== quote ? named : undefined;
  const separator = options.separator ?? sepLine?.[1] ?? ",";
  const isTrimmed = (c) => options.trimLeadingSpace && (c === " " || c === "\t") && c !== separator;
  const endsLine = (c) => c === undefined || c === "\r" || c === "\n";
  const endsField = (c) => endsLine(c) || c === separator;
  const lineAt = (index) => (text.slice(0, index).match(BREAK)?.length ?? 0) + 1;

  const events = [];
  let expected = options.fieldsPerRecord ?? (strict ? 0 : -1);
  let at = sepLine?.[0].length ?? 0;
  let fields: string[];
  let error: object | undefined;
  let rowNumber = 0;

  for (let skip = options.skipLines ?? 0; at < text.length; skip--) {
    const blank = skipBlankLines && endsLine(text[at]);
    if (skip > 0 || blank || (comment && text.startsWith(comment, at))) while (!endsLine(text[at])) at++;
    else events.push(readRow());
    at += text.startsWith("\r\n", at) ? 2 : 1;
  }
  return events;

  function fault(code, index, field = fields.length + 1) {
    error ??= { code, row: rowNumber, line: lineAt(index), field };
  }

  function readRow() {
    const start = at;
    rowNumber++;
    fields = [];
    error = undefined;
    for (; ; at++) {
      while (isTrimmed(text[at])) at++;
      const fieldStart = at;
      const value = (text[at] === quote ? readQuoted() : undefined) ?? readUnquoted();
      if (options.ragged && expected > 0 && fields.length >= expected && value)
        fault("field-count", fieldStart);
      fields.push(value);
      if (text[at] !== separator) break;
    }
    if (expected > 0 && options.ragged) fields = fields.slice(0, expected);
    else if (expected > 0 && fields.length !== expected)
      fault("field-count", start, Math.min(fields.length, expected) + 1);
    if (!error && expected === 0) expected = fields.length;
    return error ?? fields;
  }

  function readUnquoted() {
    const start = at;
    for (; !endsField(text[at]); at++) {
      if (text[at] === INVALID) fault("invalid-utf8", at);
      if (text[at] === quote && strict) fault("bare-quote", at);
    }
    return text.slice(start, at);
  }

  /** Undefined where the opening quote turns out to be text. */
  function readQuoted() {
    let value = "";
    let strayed = false;
    for (let index = at + 1; ; index++) {
      const [c, next] = [text[index], text[index + 1]];
      if (strayed && endsLine(c)) return undefined;
      if (c === undefined) return fault("unclosed-quote", at);
      if (c === INVALID) fault("invalid-utf8", index);
      if (!strayed && (c === quote || c === options.escape) && (next === quote || next === c))
        value += text[++index];
      else if (c === quote && endsField(next)) {
        at = index + 1;
        return value;
      } else if (c === quote) {
        if (!options.lazyQuotes) fault("stray-quote", index);
        strayed = true;
        let before = index - 1;
        while (isTrimmed(text[before])) before--;
        if (endsField(text[before])) return undefined;
        value += c;
      } else value += c;
    }
  }
}
