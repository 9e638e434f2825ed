import type { Parser } from "saxen";

/** Gives an attribute by its name without a prefix. */
export type Attributes = (name: string) => string | undefined;

/** Hears the parts of a document. Names come without their prefix. */
export interface XmlListener {
  open(name: string, attribute: Attributes): void;
  close?(name: string, isEmpty: boolean): void;
  text?(text: string): void;
}

const LONGEST_TEXT = 2 ** 22;
const ENTITY = /&(?:#(\d+)|#x([\da-f]+)|(amp|lt|gt|quot|apos));/gi;
const NAMED: Partial<Record<string, string>> = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" };
/** A workbook's own escape, for the characters that XML cannot hold. */
const ESCAPE = /_x([\da-fA-F]{4})_/g;
const TO_ESCAPE = /[&<>]|_(?=x[\da-fA-F]{4})|[^\t\n -\ufffd]/g;

/** A parser that takes text in pieces, and throws if it is not well-formed. */
export interface XmlParser {
  write(text: string): void;
  end(): void;
}

/** saxen is loaded with `import()`, so that it stays outside a bundle that never meets a workbook. */
export async function loadXmlParser(): Promise<(listener: XmlListener) => XmlParser> {
  const saxen = await import("saxen");
  return (listener) => listen(new saxen.Parser(), listener);
}

function listen(parser: Parser, listener: XmlListener): XmlParser {
  /** How much text has come since the last tag. saxen holds it, and searches it again for each piece. */
  let waiting = 0;
  parser.on("openTag", (name, attributes) => {
    waiting = 0;
    listener.open(withoutPrefix(name), (wanted) => {
      const all = attributes();
      const value = all[wanted] ?? all[Object.keys(all).find((key) => key.endsWith(`:${wanted}`)) ?? ""];
      return value && decodeEntities(value);
    });
  });
  parser.on("closeTag", (name, _decode, isEmpty) => listener.close?.(withoutPrefix(name), isEmpty));
  parser.on("text", (text) => listener.text?.(decodeEntities(withLineFeeds(text))));
  parser.on("cdata", (text) => listener.text?.(withLineFeeds(text)));
  parser.on("error", (error) => {
    throw error;
  });
  return {
    write(text) {
      waiting += text.length;
      if (waiting > LONGEST_TEXT) throw new Error("A text is far longer than a cell can hold.");
      parser.write(text);
    },
    end: () => void parser.end(),
  };
}

/** Undoes the `_x000D_` escapes in the text of a cell. */
export function unescapeText(text: string): string {
  if (!text.includes("_x")) return text;
  return text.replace(ESCAPE, (_, code) => String.fromCharCode(Number.parseInt(code, 16)));
}

/** The text of a cell as the content of an element. */
export function escapeText(text: string): string {
  return text.replace(TO_ESCAPE, (found) => {
    if (found === "&") return "&amp;";
    if (found === "<" || found === ">") return found === "<" ? "&lt;" : "&gt;";
    return `_x${found.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}_`;
  });
}

/** The decoder of saxen spoils characters beyond U+FFFF, such as emoji. */
function decodeEntities(text: string): string {
  if (!text.includes("&")) return text;
  return text.replace(ENTITY, (found, decimal, hex, name) =>
    name
      ? (NAMED[name] ?? found)
      : String.fromCodePoint(decimal ? Number(decimal) : Number.parseInt(hex, 16)),
  );
}

function withLineFeeds(text: string): string {
  return text.includes("\r") ? text.replace(/\r\n?/g, "\n") : text;
}

function withoutPrefix(name: string): string {
  return name.slice(name.indexOf(":") + 1);
}
